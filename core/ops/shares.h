// Measuring how much of each method feature each input feature covers.
#ifndef VESICA_OPS_SHARES_H
#define VESICA_OPS_SHARES_H

#include "ops/labelled_map.h"

/// A method feature is measured by its area. If it has none, it is measured by the length of its paths, and
/// failing that by the number of its points. What lies on the boundary of several input features is divided
/// equally among them.
typedef struct {
    Index input, method;
    int dimension;   ///< That of the measure.
    double measure;  ///< Of what the two have in common. It is positive.
    double fraction; ///< Of the method feature's whole measure.
} Share;

typedef ARRAY(Share) Shares;

/// Appends the shares of the wanted method features, which are those from `first_method` on. They depend on
/// coordinates alone, to the last bit. The map must have no collapsed chains.
Status shares_measure(Task *task, const LabelledMap *labelled, Index first_method, const bool *is_wanted,
                      Shares *shares);

#endif
