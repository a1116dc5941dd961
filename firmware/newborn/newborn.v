`default_nettype none

// The instrument of Cui and Li 2023: four heart sounds and the ECG from an AD7606, and red and
// infrared light from a MAX30102, streamed by UDP through any 10/100 PHY with an MII.
//
// CLK_HZ is a multiple of 4 kHz, and at least 2 MHz. There is no reset input: the registers start
// from the values that the FPGA's configuration gives them.
module newborn #(
    parameter        CLK_HZ = 25_000_000,
    parameter [47:0] MAC = 48'h02_48_46_53_00_01,
    parameter [31:0] IP = {8'd169, 8'd254, 8'd77, 8'd2},
    parameter [15:0] PORT = 48350,
    parameter        ECG_GAIN = 700,
    parameter        LEASE_MS = 3000,
    parameter        DESCRIBE_MS = 500
) (
    input  wire       clk,
    output wire       streaming,

    output wire       adc_reset,
    output wire       adc_convst,
    output wire       adc_cs_n,
    output wire       adc_sclk,
    input  wire       adc_busy,
    input  wire       adc_douta,
    input  wire [1:0] leads_off,  // bit 0 is the positive electrode

    output wire       scl_low,
    output wire       sda_low,
    input  wire       sda,

    input  wire       rx_clk,
    input  wire       rx_dv,
    input  wire       rx_er,
    input  wire [3:0] rxd,
    input  wire       tx_clk,
    output wire       tx_en,
    output wire [3:0] txd
);
    localparam RATE_HZ = 4000, INSTANTS_IN_FRAME = 40, WORDS = 5;

    wire instant, millisecond;
    ticker #(.PERIOD(CLK_HZ / RATE_HZ)) sampling (.clk(clk), .tick(instant));
    ticker #(.PERIOD(CLK_HZ / 1000)) timekeeping (.clk(clk), .tick(millisecond));

    wire        word_valid;
    wire [15:0] word;
    ad7606 #(.CLK_HZ(CLK_HZ)) converter (
        .clk(clk), .instant(instant), .word_valid(word_valid), .word(word),
        .reset(adc_reset), .convst(adc_convst), .cs_n(adc_cs_n), .sclk(adc_sclk),
        .busy(adc_busy), .douta(adc_douta)
    );

    wire        sound_full, sound_half;
    wire [31:0] sound_index;
    wire [1:0]  leads_off_now, sound_leads_off;
    wire [8:0]  sound_address;
    wire [15:0] sound_word;
    synchronizer #(.BITS(2)) leads_sync (.clk(clk), .foreign(leads_off), .settled(leads_off_now));
    sound_batcher #(.INSTANTS(INSTANTS_IN_FRAME), .WORDS(WORDS)) batcher (
        .clk(clk), .instant(instant), .word_valid(word_valid), .word(word),
        .leads_off_now(leads_off_now), .full(sound_full), .full_half(sound_half),
        .first_index(sound_index), .leads_off(sound_leads_off),
        .read_address(sound_address), .read_word(sound_word)
    );

    wire        light_valid;
    wire [31:0] light_index;
    wire [17:0] red, infrared;
    max30102 #(.CLK_HZ(CLK_HZ), .LEDS_SWAPPED(0)) oximeter (
        .clk(clk), .millisecond(millisecond), .sample_valid(light_valid), .index(light_index),
        .red(red), .infrared(infrared), .scl_low(scl_low), .sda_low(sda_low), .sda(sda)
    );

    wire        heard, heard_settled, subscribes;
    wire [47:0] peer_mac;
    wire [31:0] peer_ip;
    wire [15:0] peer_port;
    mii_receiver #(.MAC(MAC), .IP(IP), .PORT(PORT)) receiver (
        .rx_clk(rx_clk), .rx_dv(rx_dv), .rx_er(rx_er), .rxd(rxd), .heard(heard),
        .subscribes(subscribes), .peer_mac(peer_mac), .peer_ip(peer_ip), .peer_port(peer_port)
    );
    synchronizer heard_sync (.clk(clk), .foreign(heard), .settled(heard_settled));
    reg heard_before = 0;
    always @(posedge clk) heard_before <= heard_settled;
    wire request = heard_settled != heard_before;

    wire        describe;
    wire [47:0] host_mac;
    wire [31:0] host_ip;
    wire [15:0] host_port;
    subscription #(.LEASE_MS(LEASE_MS), .DESCRIBE_MS(DESCRIBE_MS)) host (
        .clk(clk), .millisecond(millisecond), .request(request && subscribes),
        .peer_mac(peer_mac), .peer_ip(peer_ip), .peer_port(peer_port), .active(streaming),
        .describe(describe), .host_mac(host_mac), .host_ip(host_ip), .host_port(host_port)
    );

    wire       frame_wanted, frame_offered, frame_take;
    wire [8:0] frame_length;
    wire [7:0] frame_data;
    framer #(.ECG_GAIN(ECG_GAIN), .SOUND_BYTES(2 * WORDS * INSTANTS_IN_FRAME)) frames (
        .clk(clk), .enabled(streaming), .describe(describe),
        .sound_full(sound_full), .sound_half(sound_half), .sound_index(sound_index),
        .leads_off(sound_leads_off), .sound_address(sound_address), .sound_word(sound_word),
        .light_valid(light_valid), .light_index(light_index), .red(red), .infrared(infrared),
        .wanted(frame_wanted), .offered(frame_offered), .length(frame_length),
        .data(frame_data), .take(frame_take)
    );

    wire       free, write, send;
    wire [8:0] address, length;
    wire [7:0] data;
    packet_builder #(.MAC(MAC), .IP(IP), .PORT(PORT)) builder (
        .clk(clk), .arp_request(request && !subscribes), .peer_mac(peer_mac), .peer_ip(peer_ip),
        .host_mac(host_mac), .host_ip(host_ip), .host_port(host_port),
        .frame_wanted(frame_wanted), .frame_offered(frame_offered), .frame_length(frame_length),
        .frame_data(frame_data), .frame_take(frame_take),
        .free(free), .write(write), .address(address), .data(data), .send(send), .length(length)
    );
    mii_transmitter transmitter (
        .clk(clk), .write(write), .address(address), .data(data), .send(send), .length(length),
        .free(free), .tx_clk(tx_clk), .tx_en(tx_en), .txd(txd)
    );
endmodule
