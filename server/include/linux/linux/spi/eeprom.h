#include "../../shim/nvmem.h"
