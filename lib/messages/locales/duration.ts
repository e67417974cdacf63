/** The bound of DurationMin or DurationMax in words, such as "1 day 12 hours". */
export const DURATION = '${formatter.duration(days, hours, minutes, seconds, millis, nanos)}';
