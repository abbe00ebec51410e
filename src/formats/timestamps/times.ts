// Times as text, to the nanosecond. No float is involved, since a time since 1970 has more digits than one holds.

const NUMBER = /^([-+]?)(\d*)(?:[.,](\d*))?(?:e([-+]?\d{1,3}))?$/i;
const CLOCK = String.raw`(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)`;
const ZONE = String.raw` ?(?:Z|UTC|GMT|([-+]\d\d):?(\d\d)?)`;

/** A time of day, perhaps after a date and before a zone. */
export const DATE = String.raw`(?:(\d{1,4})([-/.])(\d\d?)[-/.](\d{1,4})[T ]+)?${CLOCK}(?:${ZONE})?`;

const WHOLE_DATE = new RegExp(`^${DATE}$`, 'i');
const NANOSECONDS = 1_000_000_000n;
const MAX_LENGTH = 64;

/** The power of ten that takes each unit to nanoseconds. */
const POWERS = { seconds: 9, milliseconds: 6, microseconds: 3, nanoseconds: 0 };

export type Unit = keyof typeof POWERS;

export const isNumber = (text: string): boolean =>
  text.length < MAX_LENGTH && NUMBER.test(text) && /^[-+]?[.,]?\d/.test(text);

export const isDate = (text: string): boolean => text.length < MAX_LENGTH && WHOLE_DATE.test(text);

/** Digits past the nanosecond are dropped. */
export function timeOfNumber(text: string, unit: Unit): bigint {
  const [, sign, whole, decimals = '', exponent = 0] = NUMBER.exec(text) ?? [];
  const [digits, power] = [BigInt(sign + whole + decimals), POWERS[unit] + Number(exponent) - decimals.length];
  return power < 0 ? digits / 10n ** BigInt(-power) : digits * 10n ** BigInt(power);
}

/** UTC, unless it names a zone. Undefined if there is no such date, or if it could be day first or month first. */
export function timeOfDate(text: string): bigint | undefined {
  const [, first, mark, month, last, hours, minutes, seconds, zoneHours = '0', zoneMinutes = 0] =
    WHOLE_DATE.exec(text) ?? [];
  const zone = (zoneHours.startsWith('-') ? -1 : 1) * (60 * Math.abs(Number(zoneHours)) + Number(zoneMinutes));
  if (Number(minutes) > 59 || Number.parseInt(seconds, 10) > 60) return undefined;
  const clock =
    BigInt(60 * (60 * Number(hours) + Number(minutes) - zone)) * NANOSECONDS + timeOfNumber(seconds, 'seconds');
  if (first === undefined) return clock;
  // With points, the day comes first everywhere.
  const [year, day] = first.length === 4 ? [first, last] : mark === '.' && last.length === 4 ? [last, first] : [];
  const date = new Date(Date.UTC(Number(year), Number(month) - 1, Number(day)));
  const isReal = date.getUTCMonth() === Number(month) - 1 && Number(hours) < 24;
  return isReal ? BigInt(date.getTime()) * 1_000_000n + clock : undefined;
}

const UNIT_WORDS: [Unit, string][] = [
  ['nanoseconds', 'ns|nsecs?|nanos?|nanosec(?:ond)?s?'],
  ['microseconds', '[uµμ]s|[uµμ]secs?|micros?|microsec(?:ond)?s?'],
  ['milliseconds', 'ms|msecs?|millis?|millisec(?:ond)?s?'],
  ['seconds', 's|secs?|seconds?'],
];

/** The unit in a column's heading, as `stamp_ns` or `Time (ms)`. */
export function unitOfHeading(heading: string): Unit | undefined {
  const words = heading.replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  return UNIT_WORDS.find(([, word]) => new RegExp(`(?<![a-z'])(${word})(?![a-z])`, 'i').test(words))?.[0];
}

/** The unit in a remark, where it must follow a word for time: "exposure 10 ms" names none. */
export function unitOfRemark(remark: string): Unit | undefined {
  const after = (word: string) => new RegExp(`(time|stamp)s?[\\s_[(:]{1,4}((is|are) )?(in )?(${word})(?![a-z])`, 'i');
  return /exposure|delay|duration/i.test(remark)
    ? undefined
    : UNIT_WORDS.find(([, word]) => after(word).test(remark))?.[0];
}
