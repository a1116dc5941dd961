`default_nettype none

// Sets the oximeter up and empties its FIFO. It may be unplugged and plugged in at any time:
// the index then goes on at the nominal rate, so the host sees a gap.
module max30102 #(
    parameter       CLK_HZ = 25_000_000,
    parameter [7:0] LED_CURRENT = 8'h24,  // in steps of 0.2 mA
    parameter       LEDS_SWAPPED = 0      // some modules have infrared in the red LED's place
) (
    input  wire        clk,
    input  wire        millisecond,
    output reg         sample_valid = 0,
    output reg  [31:0] index = 0,
    output reg  [17:0] red = 0,
    output reg  [17:0] infrared = 0,

    output wire        scl_low,
    output wire        sda_low,
    input  wire        sda
);
    localparam [3:0] IDENTIFY = 0, RESET = 1, AWAIT_RESET = 2, POLL = 10, FETCH = 11;
    localparam PERIOD_MS = 10, SILENT_PERIODS = 4;

    reg  [3:0] step = IDENTIFY;
    reg  [7:0] register, value;
    reg  [2:0] read_bytes;
    always @*
        case (step)
            IDENTIFY:    {register, value, read_bytes} = {8'hFF, 8'h00, 3'd1};
            RESET:       {register, value, read_bytes} = {8'h09, 8'h40, 3'd0};
            AWAIT_RESET: {register, value, read_bytes} = {8'h09, 8'h00, 3'd1};
            // 4096 nA full scale, 100 samples/s, pulses of 411 µs for 18 bits
            3:           {register, value, read_bytes} = {8'h0A, 8'h27, 3'd0};
            4:           {register, value, read_bytes} = {8'h0C, LED_CURRENT, 3'd0};
            5:           {register, value, read_bytes} = {8'h0D, LED_CURRENT, 3'd0};
            // The FIFO's write pointer, overflow counter and read pointer
            6:           {register, value, read_bytes} = {8'h04, 8'h00, 3'd0};
            7:           {register, value, read_bytes} = {8'h05, 8'h00, 3'd0};
            8:           {register, value, read_bytes} = {8'h06, 8'h00, 3'd0};
            // SpO2 mode: red, then infrared
            9:           {register, value, read_bytes} = {8'h09, 8'h03, 3'd0};
            POLL:        {register, value, read_bytes} = {8'h04, 8'h00, 3'd3};
            default:     {register, value, read_bytes} = {8'h07, 8'h00, 3'd6};
        endcase

    reg         start = 0, resting = 1;
    wire        done, answered;
    wire [47:0] data;
    i2c_master #(.CLK_HZ(CLK_HZ), .ADDRESS(7'h57)) bus (
        .clk(clk), .start(start), .register(register), .value(value), .read_bytes(read_bytes),
        .done(done), .answered(answered), .data(data),
        .scl_low(scl_low), .sda_low(sda_low), .sda(sda)
    );

    // A sensor that is pulled out in the middle of a read gives ones and no sign of it. So a sample
    // is held until the sensor has answered again.
    reg [35:0] held = 0;
    reg        holding = 0, unbroken = 0;
    reg [31:0] coasting_index = 0;
    reg [3:0]  coasting_ms = 0;
    reg [2:0]  silent_periods = 0;

    wire lost_track = step == IDENTIFY ? data[7:0] != 8'h15
                    : step == POLL && (data[12:8] != 0 || silent_periods == SILENT_PERIODS);
    wire [31:0] next_index = unbroken ? index + 1 : coasting_index;

    always @(posedge clk) begin
        start        <= resting && millisecond;
        sample_valid <= 0;
        if (millisecond) begin
            resting     <= 0;
            coasting_ms <= coasting_ms == PERIOD_MS - 1 ? 0 : coasting_ms + 1;
            if (coasting_ms == PERIOD_MS - 1) begin
                coasting_index <= coasting_index + 1;
                if (silent_periods != SILENT_PERIODS) silent_periods <= silent_periods + 1;
            end
        end
        if (done) begin
            if (!answered || lost_track) begin
                {step, resting, holding, unbroken} <= {IDENTIFY, 3'b100};
            end else if (step == AWAIT_RESET && data[6]) begin
                resting <= 1;
            end else if (step == FETCH) begin
                {step, start, holding} <= {POLL, 2'b11};
                held <= LEDS_SWAPPED ? {data[17:0], data[41:24]} : {data[41:24], data[17:0]};
            end else if (step == POLL) begin
                if (data[20:16] == data[4:0]) resting <= 1;
                else {step, start} <= {FETCH, 1'b1};
                if (holding) begin
                    {sample_valid, index, red, infrared} <= {1'b1, next_index, held};
                    {holding, unbroken, silent_periods} <= {2'b01, 3'd0};
                    {coasting_index, coasting_ms} <= {next_index, 4'd0};
                end
            end else begin
                {step, start, silent_periods} <= {step + 4'd1, 1'b1, 3'd0};
            end
        end
    end
endmodule
