#include "../shim/fsi.h"
