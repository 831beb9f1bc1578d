import { findWrittenDate } from '../../../platform/text/written-dates.ts';

/** `spaced` are whole words. `unspaced` are for scripts in which a word has no edges to test. */
function anyOf(spaced: readonly string[], unspaced: string): RegExp {
  return new RegExp(`(?<![\\p{L}-])(?:${spaced.join('|')})(?![\\p{L}-])|${unspaced}`, 'iu');
}

const RULE = anyOf(
  [
    "never|always|must(?:n['’]t)?|do not|don['’]t|critical|important|forbidden|mandatory",
    'nunca|jamás|sempre|siempre|obrigatóri[oa]s?|obligatori[oa]s?|pro[h]?ibid[oa]|crític[oa]|importante|não (?:use|usar|deve|pode)',
    'jamais|toujours|obligatoire|interdit|critique|ne pas|niemals|immer|wichtig|verboten|muss|müssen|vietato|nooit|altijd',
    'никогда|всегда|нельзя|обязательно|запрещено|важно|критично|долж(?:ен|на|но|ны)|не (?:использ|трога|дела|меня|удаля)\\p{L}+',
    "ніколи|завжди|обов['’]язково|nigdy|zawsze|asla|her zaman|jangan|selalu|wajib",
    'luôn|bắt buộc|không được|không bao giờ',
  ],
  '반드시|항상|금지|필수|절대|하지 ?(?:말|마)|必须|必須|禁止|不要|严禁|嚴禁|务必|務必|不得|绝不|絕不|永远|永遠|始终|必ず|重要|絶対|常に|厳禁|ないこと|ห้าม',
);

const ADVICE = anyOf(
  [
    "avoid|prefers?|should(?:n['’]t)?|cannot|can['’]t|beware|careful|warning|gotcha|pitfall|instead of|required?|ensure|make sure|remember",
    'evit(?:e|ar)|cuidado|atenção|deve|debe|éviter|attention|achtung|vermeiden|избега\\p{L}+|внимание|нужно|следует',
  ],
  '⚠|❌|🚫|⛔|🚨|주의|해야|注意|避免|不能|不可|避け|べき|\\]\\(feedback[_-]',
);

const CRITICAL_TITLE = anyOf(
  [
    'critical|important|corrections?|(?:permanent|standing|hard|golden|absolute) rules?|non-negotiables?|never|always|must|do not|mandatory',
    'crític[oa]s?|importantes?|correções|correcciones|critiques?|wichtig\\p{L}*|kritisch\\p{L}*|важн\\p{L}+|критич\\p{L}+|quan trọng',
  ],
  '重要|必须|必須|禁止|铁律|鐵律|红线|紅線|厳守|纠正|중요|필수|금지|절대|🚨|⛔',
);

const GUIDANCE_TITLE = anyOf(
  [
    'quick ?ref(?:erence)?|rules?|conventions?|preferences?|feedback|gotchas?|pitfalls?|lessons?|learnings?|mistakes?|traps?|constraints?|invariants?|principles?|warnings?|user|current|active|open|pending|next|todo|known issues',
    'regras?|reglas?|règles?|regeln|convenções|convenciones|preferências|preferencias|lições|lecciones|armadilhas',
    'правил\\p{L}*|предпочтени\\p{L}+|соглашени\\p{L}+|урок\\p{L}*|грабли|текущ\\p{L}+|quy tắc',
  ],
  '规则|規則|规范|規範|约定|偏好|教训|教訓|踩坑|注意|原则|原則|当前|待办|ルール|規約|方針|규칙|주의|선호|교훈|원칙|컨벤션|⚠',
);

const PAST_TITLE = anyOf(
  [
    'logs?|changelog|history|completed?|done|finished|shipped|resolved|fixed|merged|archived?|deprecated|obsolete|superseded|previous|old|examples?|samples?|appendix',
    'histórico|historial|historique|concluíd[oa]s?|completad[oa]s?|terminé\\p{L}*|erledigt|verlauf|истори\\p{L}+|журнал|выполнен\\p{L}*|заверш\\p{L}+|архив',
  ],
  '已完成|历史|歷史|日志|日誌|归档|示例|完了|履歴|완료|이력|히스토리|✅',
);

const NUMBERED = /\b(?:session|sprint|round|iteration|cycle|day|wave|sessão|sesión)\s*#?(\d+)/i;

export type TitleKind = 'critical' | 'guidance' | 'plain' | 'past';

export const statesRule = (text: string): boolean => RULE.test(text);
export const givesAdvice = (text: string): boolean => ADVICE.test(text);

export function titleKind(title: string): TitleKind {
  if (CRITICAL_TITLE.test(title)) return 'critical';
  if (GUIDANCE_TITLE.test(title)) return 'guidance';
  return PAST_TITLE.test(title) || timeOf(title) !== undefined ? 'past' : 'plain';
}

/** Orders the entries of a log: by date, or else by a number such as that of "Session 12", which is before any date. */
export function timeOf(title: string): number | undefined {
  return findWrittenDate(title) ?? (Number(NUMBERED.exec(title)?.[1]) || undefined);
}
