unit-s = s
unit-ms = ms
unit-h = h
unit-byte = bytes
register-variable = Variable
register-variable-window = The same as IR{ $index }
register-flag = Flag
register-stray-coil = Not a real coil: stray memory to a program
register-timer = Countdown timer
register-timer-window = The same as Tim{ $index }
register-program = Program slots
register-address = Modbus address
register-port-settings = Baud rate and format
register-mode = Mode: 0 stopped, 1 scenarios, 2 push buttons, 3 switches
register-save = Write to save; reads the count of saves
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
register-input-threshold = ADC level above which an input is 1; negative inverts
register-adc = Input { $n }: ADC reading
register-adc-off = ADCs switched off, one bit each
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
