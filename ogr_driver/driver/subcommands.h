// Makes each tool a subcommand, `gdal vesica TOOL`, which `gdal.Run` can call too.
#ifndef VESICA_DRIVER_SUBCOMMANDS_H
#define VESICA_DRIVER_SUBCOMMANDS_H

/// Built only for GDAL 3.12 and later, where a plugin can declare algorithms.
void declare_subcommands();

#endif
