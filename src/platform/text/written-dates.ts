const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MONTH = `(?<name>${MONTHS.join('|')})[a-z]*\\.?`;

/** Forms that can mean only one day. 03/04/2026 could be March or April, so it is not read. */
const DAYS = [
  /(?<year>20\d\d) ?[-/.年년] ?(?<month>\d\d?) ?[-/.月월] ?(?<day>\d\d?)(?!\d)[日일.]?/,
  // The middle group is the time and zone in the output of `date`.
  new RegExp(
    `\\b${MONTH} +(?<day>\\d\\d?)(?:st|nd|rd|th)?,?(?<clock> \\d\\d:\\d\\d:\\d\\d)?(?: \\w{3,4})? (?<year>20\\d\\d)`,
    'i',
  ),
  new RegExp(`\\b(?<day>\\d\\d?)(?:st|nd|rd|th)?\\.? ${MONTH},? (?<year>20\\d\\d)`, 'i'),
];
// A file name has dashes for colons, after an underscore.
const TIME =
  /^(?:[T ,]+(?:at )?(\d\d?):(\d\d)(?::(\d\d))?|_(\d\d)-(\d\d)(?:-(\d\d))?)(?:\.\d+)? ?([ap]m\b)? ?(Z\b|UTC\b(?![+-])|[+-]\d\d:?\d\d)?/i;

const twoDigits = (value: string | number = 0): string => String(value).padStart(2, '0');

/** The first date in a text, as a person or a script writes one. It is in local time unless it has an offset. */
export function findWrittenDate(text: string): number | undefined {
  if (!/20\d\d/.test(text)) return undefined;
  // Most dates that are asked about start a file name, which spares compiling the other forms.
  const forms = /^20\d\d-\d\d-\d\d(?!\d)/.test(text) ? DAYS.slice(0, 1) : DAYS;
  const [match] = forms
    .map((form) => form.exec(text))
    .filter((found) => found !== null)
    .sort((left, right) => left.index - right.index);
  if (!match?.groups) return undefined;
  const { year, name = '', month = MONTHS.indexOf(name.toLowerCase()) + 1, day, clock } = match.groups;
  const time = TIME.exec(clock ?? text.slice(match.index + match[0].length)) ?? [];
  const [hour = 0, minute, second] = time[1] ? time.slice(1, 4) : time.slice(4, 7);
  const [half, zone = ''] = time.slice(7);
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  const offset = zone.replace(/UTC|z/i, 'Z').replace(/(\d\d)(\d\d)/, '$1:$2');
  const date = `${year}-${twoDigits(month)}-${twoDigits(day)}`;
  return Date.parse(`${date}T${twoDigits(hours)}:${twoDigits(minute)}:${twoDigits(second)}${offset}`) || undefined;
}
