import { plural } from './phrases.ts';

export const DAY_MS = 86_400_000;

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

const twoDigits = (value: number): string => String(value).padStart(2, '0');

/** `2026-06-10`, in local time. */
export function formatDay(date: Date): string {
  return `${date.getFullYear()}-${twoDigits(date.getMonth() + 1)}-${twoDigits(date.getDate())}`;
}

/** `2026-06-10 14:30`, in local time. */
export function formatMinute(date: Date): string {
  return `${formatDay(date)} ${twoDigits(date.getHours())}:${twoDigits(date.getMinutes())}`;
}

/** `Jun 10`. */
export function formatMonthDay(date: Date): string {
  return `${MONTHS[date.getMonth()]} ${date.getDate()}`;
}

export function daysSince(time: number, now: Date): number {
  return (now.getTime() - time) / DAY_MS;
}

/** Clocks differ a little between a machine, its containers and its file server. */
const CLOCK_SLACK_MS = 10 * 60_000;

/** A time after this one comes from a clock that was wrong. */
export const latestCredible = (now: Date): number => now.getTime() + CLOCK_SLACK_MS;

/** For `sort`. What is dated in the future comes last, or it would stay on top until that day. */
export function newestFirst<Item>(timeOf: (item: Item) => number, now: Date): (left: Item, right: Item) => number {
  const isFuture = (item: Item): number => Number(timeOf(item) > latestCredible(now));
  return (left, right) => isFuture(left) - isFuture(right) || timeOf(right) - timeOf(left);
}

export function formatAgo(time: number, now: Date): string {
  const minutes = Math.floor((now.getTime() - time) / 60_000);
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${plural(minutes, 'minute')} ago`;
  if (minutes < 24 * 60) return `${plural(Math.floor(minutes / 60), 'hour')} ago`;
  return `${plural(Math.floor(minutes / (24 * 60)), 'day')} ago`;
}

/** A short form of `formatAgo`, such as `2h`. */
export function formatShortAgo(time: number, now: Date): string {
  return formatAgo(time, now).replace(/ (.)\w+ ago/, '$1');
}
