#include "../shim/nvmem.h"
