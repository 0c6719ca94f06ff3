unit-s = s
unit-ms = ms
unit-h = h
unit-byte = bytes
unit-us = µs
unit-hz = Hz
unit-percent = %
register-variable = Variable
register-variable-window = IR0 to IR999 again, where Modbus can write them
register-flag = Flag
register-stray-coil = Not a real coil: stray memory to a program
register-timer = Countdown timer
register-timer-window = Tim0 to Tim15 again, where Modbus can reach them
register-program = Program slots
register-address = Modbus address
register-port-settings = Baud rate and format
register-mode = Mode: 0 stopped, 1 scenarios, 2 push buttons, 3 switches
register-save = Saves made (writing here saves)
register-unsaved = There are changes since the last timed save
register-restart = Write to restart
register-clock = Clock: { clock-part }
register-set-clock = Set the clock: { clock-part }
clock-part = { $index ->
        [0] day
        [1] weekday
        [2] month
        [3] year
        [4] hour
        [5] minute
        *[6] second
    }
register-clock-trim = Clock speed correction
register-revision = Firmware revision, part { $n }
register-debug-build = Debug build
register-type-id = Device type
register-serial-number = Serial number, part { $n }
register-board-button = Button on the board
register-random = Random number
register-hours-run = Time in service
register-zero-crossing = Mains detected
register-flash-cycles = Flash write cycles
register-ac-switchings = Relay switchings on AC
register-dc-switchings = Relay switchings on DC
register-settings-size = Size of the settings
register-relay = Relay { $n }
register-relay-mask = All relays, one bit each
register-contact = Input { $n }
register-contact-mask = Inputs 1 to 8, one bit each
register-input-state = Input { $n } as 0 or 1
register-unfilled-input = Input state that this firmware never fills
register-input-threshold = ADC level above which an input is 1; negative inverts
register-adc = Input { $n }: ADC reading
register-adc-off = Inputs whose ADC is off, so that they count pulses
register-averaging = ADC readings to average
register-scaled = Input { $n }: ADC × K / N + B
register-scale-k = Input { $n }: multiplier K
register-scale-n = Input { $n }: divisor N
register-scale-b = Input { $n }: offset B
register-calibration-channel = Calibration: input
register-calibration-value = Calibration: true value at point { $n }
register-calibration-adc = Calibration: ADC reading at point { $n }
register-counter = Input { $n }: pulse count
register-scaled-counter = Input { $n }: scaled pulse count
register-counter-divisor = Input { $n }: pulse count divisor
register-counter-offset = Input { $n }: pulse count offset
register-counter-slowdown = Counter slowdown, against contact bounce
register-clear-counters = Write 2860 to clear all counters
register-frequency = Input { $n }: pulses in a period
register-frequency-period = Input { $n }: measuring period
register-scaled-frequency = Input { $n }: scaled pulse rate
register-frequency-k = Input { $n }: pulse rate multiplier
register-frequency-n = Input { $n }: pulse rate divisor
register-unlisted = Not in the manual
register-undocumented-setting = Undocumented setting
register-stored-variable = Stored variable
register-i2c-error = Fault of a chip on the board; 0 is none
register-supply-voltage = Supply voltage
register-relay-on-time = Time that the relay takes to close
register-relay-off-time = Time that the relay takes to open
register-channel = Channel { $n }: on
register-level = Channel { $n }: level
register-output-level = Channel { $n }: level reached
register-master-switch = Common output
register-master-level = Master level of all channels
register-ramp-time = Channel { $n }: time for one step of level
register-sweep-mode = Channel { $n }: 0 steady, 1 rising, 2 falling, 3 to and fro
register-sweep-time = Time for one step when rising or falling
register-invert-outputs = Invert all channels
register-load-type = Load: 0 direct current, 1 capacitive, 2 inductive
register-output-period = Output period
register-pwm-frequency = PWM frequency
register-pwm-range = Level that means full output
register-unwired-input = Input with no terminal
register-sensor = Sensor { $n }
register-bus-start = Master: write 1 to send
register-bus-unit = Master: unit
register-bus-function = Master: Modbus function
register-bus-register = Master: register
register-bus-value = Master: count to read, or value to write
register-bus-result = Master: IR for the result, less 20
register-bus-error = Master: 0 no error, 1 to 4 exception, 5 no reply
register-bus-status = Master: 0 ready, 1 sending, 2 or 3 receiving
register-bus-master = Master mode
register-ip-address = IP address, half { $n }
register-ip-mask = IP mask, half { $n }
register-ip-gateway = Gateway, half { $n }
register-allowed-client = Allowed IP address { $n }
register-ipv6-address = IPv6 address, part { $n }
register-reset-logins = Write to reset logins and passwords
register-login-1 = Login 1
register-password-1 = Password 1
register-login-2 = Login 2
register-password-2 = Password 2
choice-mode = { $value ->
        [0] Scenarios stopped
        [1] Scenarios run
        [2] Inputs are push buttons for their outputs
        [3] Inputs are switches for their outputs
        *[other] { $value }
    }
choice-invert-outputs = { $value ->
        [0] No
        [1] Yes
        *[other] { $value }
    }
