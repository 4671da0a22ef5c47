// It uses every part of FAPI2 that the firmware's SPI driver does, in the same ways.
#include "endian.h"
#include "fapi2.H"

using namespace fapi2;

static const Target<TARGET_TYPE_PROC_CHIP> chip;
static const uint32_t BASE = 0xC0040;

static ReturnCode awaitBit(unsigned bit)
{
    fapi2::buffer<uint64_t> status = 0;
    uint64_t tries = 3;
    for (; tries > 0; tries--) {
        FAPI_TRY(getScom(chip, BASE + 8, status));
        if (status.getBit(bit))
            break;
        fapi2::delay(1000000, 1000000);
    }
    FAPI_ASSERT(tries != 0,
#ifndef BOOTLOADER
                fapi2::SOME_GENERATED_ERROR().set_CHIP_TARGET(chip).set_STATUS(status),
                "bit %d never came in 0x%016llX", bit, status);
#else
                RC_SOME_ERROR);
#endif
fapi_try_exit:
    return fapi2::current_err;
}

static ReturnCode readId(uint64_t &id)
{
    fapi2::buffer<uint64_t> data;
    fapi2::ReturnCode rc = fapi2::FAPI2_RC_SUCCESS;
    FAPI_TRY(getScom(chip, BASE + 3, data), "cannot read the clock");
    FAPI_TRY(putScom(chip, BASE + 3, data.clearBit<29>().setBit<30>()));
    FAPI_TRY(putScom(chip, BASE + 7, 0x1131451000000000ULL));
    FAPI_TRY(putScom(chip, BASE + 5, 0x9F00000000000000ULL));
    rc = awaitBit(0);
    if (rc)
        return rc;
    FAPI_TRY(getScom(chip, BASE + 6, data));
    FAPI_DBG("RDR: 0x%.16X, rc %X", data(), static_cast<uint32_t>(rc));
    data.extractToRight<24, 40>(id);
    FAPI_TRY(putScom(chip, BASE + 7, 0x1134491000000000ULL));
fapi_try_exit:
    return fapi2::current_err;
}

int main()
{
    uint64_t id = 0, whole;
    uint32_t field = 0, left = 0;
    fapi2::buffer<uint64_t> word = 0;
    ATTR_TPM_SPI_BUS_DIV_Type divider;
    if (readId(id) != FAPI2_RC_SUCCESS || FAPI_ATTR_GET(fapi2::ATTR_TPM_SPI_BUS_DIV, chip, divider))
        return 1;
    printf("%010llX\n", static_cast<unsigned long long>(id));

    word.insertFromRight(0xF013, 0, 12).insertFromRight<12, 8>(0x80).insert<56, 8, 4>(divider);
    word.extractToRight(field, 8, 8).extract<4, 8>(left).extract<0, 64>(whole);
    fapi2::endian_swap(whole);
    word = (word << 8) | uint8_t(1);
    printf("%X %08X %016llX %d%d\n", field, left, static_cast<unsigned long long>(whole),
           word.getBit<63>(), word > 5u);

    printf("%d\n", awaitBit(0) != FAPI2_RC_SUCCESS);
    printf("%d\n", putScom(chip, 0x12345, word) != FAPI2_RC_SUCCESS); /* bad address */
    return 0;
}
