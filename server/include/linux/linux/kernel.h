#include "../shim/kernel.h"
