// The AutoCAD Color Index, from the rule that it follows.
#include "formats/dxf/palette.h"

#include <limits.h>
#include <stdlib.h>

enum { FIRST_HUE = 10, FIRST_GREY = 250, HUES = 24 };

/// How much a hue has of the primary colour at another, in quarters.
static int quarters_of(int hue, int primary)
{
    int apart = abs(hue - primary), quarters = HUES / 3 - (apart < HUES / 2 ? apart : HUES - apart);
    return quarters < 0 ? 0 : quarters > 4 ? 4 : quarters;
}

// Between the named colours and the greys, each hue has five shades, and each shade a pale twin.
int palette_colour(int index)
{
    static const int NAMED[FIRST_HUE] = {0,        0xff0000, 0xffff00, 0x00ff00, 0x00ffff,
                                         0x0000ff, 0xff00ff, 0x000000, 0x808080, 0xc0c0c0};
    static const int GREYS[] = {0x33, 0x5b, 0x84, 0xad, 0xd6, 0xff}, PERCENTS[] = {100, 65, 50, 30, 15};
    if (index < FIRST_HUE)
        return NAMED[index];
    if (index >= FIRST_GREY)
        return GREYS[index - FIRST_GREY] * 0x010101;
    int rgb = 0, shade = 255 * PERCENTS[index % 10 / 2];
    for (int primary = 0; primary < HUES; primary += HUES / 3) {
        int quarters = quarters_of(index / 10 - 1, primary);
        rgb = rgb << 8 | (index % 2 ? shade * (4 + quarters) / 800 : shade * quarters / 400);
    }
    return rgb;
}

int palette_nearest(int rgb)
{
    int nearest = 1, least = INT_MAX;
    for (int index = 1; index <= LAST_COLOUR && least > 0; index++) {
        int colour = palette_colour(index), distance = 0;
        for (int shift = 0; shift < 24; shift += 8) {
            int difference = (colour >> shift & 0xff) - (rgb >> shift & 0xff);
            distance += difference * difference;
        }
        if (distance < least) {
            least = distance;
            nearest = index;
        }
    }
    return nearest;
}
