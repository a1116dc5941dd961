#include "ads1292r.h"

#include "frame.h"
#include "stm32.h"

#define RESET_N ((struct pin){GPIOB_BASE, 1})
#define CS_N ((struct pin){GPIOA_BASE, 4})
#define SCLK ((struct pin){GPIOA_BASE, 5})
#define MISO ((struct pin){GPIOA_BASE, 6})
#define MOSI ((struct pin){GPIOA_BASE, 7})
#define AF_SPI1 5u

enum { START = 0x08, RDATAC = 0x10, SDATAC = 0x11, RREG = 0x20, WREG = 0x40 };
enum { ID = 0x00, ID_ADS1292R = 0x73, ID_ADS1292 = 0x53 };
enum { FRAME_BYTES = 9 };
/* Four periods of the chip's slowest clock, which covers tSCCS, tCSH and tSDECODE. */
enum { SETTLE_US = 9 };

static const struct {
    uint8_t address, value;
} settings[] = {
    {0x01, 0x04}, /* CONFIG1: continuous, 2000 samples/s */
    {0x02, 0xE0}, /* CONFIG2: lead-off comparators, internal 2.42 V reference */
    {0x03, 0x10}, /* LOFF: 6 nA DC, thresholds at 95% and 5% */
    {0x04, 0x81}, /* CH1SET: respiration is not used, so powered down and shorted */
    {0x05, 0x00}, /* CH2SET: electrodes, gain 6 */
    {0x06, 0x2C}, /* RLD_SENS: drive the reference electrode from both inputs of channel 2 */
    {0x07, 0x0C}, /* LOFF_SENS: watch both inputs of channel 2 */
    {0x09, 0x02}, /* RESP1: no respiration current into the patient */
    {0x0A, 0x07}, /* RESP2: the drive's reference is mid-supply; an ADS1292 needs bit 2 set */
};

static void spi_start(void)
{
    /* 500 kHz: a byte outlasts the chip's decoding time, so commands need no pauses. */
    SPI1_CR2 = SPI_CR2_DS_8_BITS | SPI_CR2_FRXTH;
    SPI1_CR1 = SPI_CR1_MSTR | SPI_CR1_CPHA | SPI_CR1_BR_DIVIDE_BY_32 | SPI_CR1_SSM | SPI_CR1_SSI;
    SPI1_CR1 |= SPI_CR1_SPE;
    pin_output(CS_N, true);
    pin_alternate(SCLK, AF_SPI1);
    pin_alternate(MISO, AF_SPI1);
    pin_alternate(MOSI, AF_SPI1);
}

static uint8_t exchange(uint8_t byte)
{
    SPI1_DR = byte;
    while (!(SPI1_SR & SPI_SR_RXNE)) {
    }
    return SPI1_DR;
}

static void deselect(void)
{
    delay_us(SETTLE_US);
    pin_write(CS_N, true);
}

static void command(uint8_t opcode)
{
    pin_write(CS_N, false);
    exchange(opcode);
    deselect();
    delay_us(SETTLE_US);
}

static uint8_t access_register(uint8_t opcode, uint8_t value)
{
    pin_write(CS_N, false);
    exchange(opcode);
    exchange(0); /* one register */
    const uint8_t answer = exchange(value);
    deselect();
    delay_us(SETTLE_US);
    return answer;
}

bool ads1292r_start(void)
{
    spi_start();
    pin_output(RESET_N, true);
    delay_ms(1000); /* power-on reset, and the charging of VCAP1 */
    pin_write(RESET_N, false);
    delay_us(100); /* much longer would power the chip down */
    pin_write(RESET_N, true);
    delay_ms(1);

    command(SDATAC); /* it wakes up streaming, and deaf to register commands */
    const uint8_t id = access_register(RREG | ID, 0);
    if (id != ID_ADS1292R && id != ID_ADS1292)
        return false;
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        access_register(WREG | settings[i].address, settings[i].value);
        if (access_register(RREG | settings[i].address, 0) != settings[i].value)
            return false;
    }
    delay_ms(200); /* the reference settles */
    command(START);
    command(RDATAC);
    return true;
}

bool ads1292r_read(int32_t *count, uint8_t *leads_off)
{
    uint32_t words[FRAME_BYTES / 3];
    pin_write(CS_N, false);
    for (unsigned i = 0; i < FRAME_BYTES / 3; i++) {
        uint32_t word = 0;
        for (unsigned byte = 0; byte < 3; byte++)
            word = (word << 8) | exchange(0);
        words[i] = word;
    }
    deselect();

    /* The status word is 1100, RLD, IN2N, IN2P, IN1N, IN1P, two GPIO bits, and 13 zeros. */
    const uint32_t status = words[0];
    *leads_off = ((status & BIT(17)) ? POSITIVE_OFF : 0) | ((status & BIT(18)) ? NEGATIVE_OFF : 0);
    *count = (int32_t)(words[2] ^ 0x800000u) - 0x800000;
    return (status & 0xF01FFFu) == 0xC00000u;
}
