#include "../shim/device.h"
