export type SecretPattern = {
  readonly kind: string;
  /** The group `value`, where there is one, is the secret; the rest of the match is its context. */
  readonly pattern: RegExp;
  readonly accepts?: (value: string) => boolean;
};

const PLACEHOLDER =
  /^[$<{%*[(]|\.\.\.|…|x{4,}|\*{3,}|^your|example|placeholder|redacted|changeme|^(pass(word)?|secret|token|string|required|optional|null|none|true|false|undefined|await)\)?$/i;
const CODE_OR_PATH = /^[A-Za-z_]+(\.[A-Za-z_]\w*)+$|^[A-Z]+(_[A-Z0-9]+)+$|^[~.]{0,2}\/|^https?:|[(<[]/;

const isRealValue = (value: string): boolean => !PLACEHOLDER.test(value);
const isLiteral = (value: string): boolean => isRealValue(value) && !CODE_OR_PATH.test(value);
const looksRandom = (value: string): boolean => isLiteral(value) && /\d/.test(value) && /[a-z]/i.test(value);

const PASSWORD_KEY = '(?:password|passwd|passphrase|[_-]pwd|[_-]pass)';
const TOKEN_KEY = '(?:secret|token|(?:api|access|private|secret)[_ -]?key(?:[_-]base)?|credentials?)';
const ASSIGNED = String.raw`["'*\x60]{0,2} ?[:=]\*{0,2} {0,3}["'\x60]?`;
const VALUE = String.raw`[^\s"'\x60,;&]`;

/** Sure enough to warn about. */
export const clearPatterns = (): SecretPattern[] => [
  { kind: 'private key', pattern: /-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----[\s\S]*?(?:-----END [A-Z ]*-----|$)/g },
  { kind: 'AWS key', pattern: /\b(?:AKIA|ASIA)[A-Z0-9]{16}\b/g },
  { kind: 'GitHub token', pattern: /\b(?:gh[pousr]_[A-Za-z0-9]{20,}|github_pat_\w{20,})/g },
  { kind: 'GitLab token', pattern: /\bglpat-[\w-]{20,}/g },
  { kind: 'API key', pattern: /\bsk-(?:ant-[\w-]{16,}|(?=[\w-]{0,40}[A-Z0-9])[\w-]{20,})/g },
  { kind: 'Stripe key', pattern: /\b(?:[sr]k_(?:live|test)|whsec)_[A-Za-z0-9]{16,}/g },
  { kind: 'Slack token', pattern: /\bxox[abeprs]-[\w-]{10,}|hooks\.slack\.com\/services\/[\w/]{20,}/g },
  { kind: 'Google key', pattern: /\b(?:AIza[\w-]{30,}|ya29\.[\w-]{20,})/g },
  { kind: 'package token', pattern: /\b(?:npm_[A-Za-z0-9]{30,}|hf_[A-Za-z0-9]{30,}|pypi-[\w-]{40,})/g },
  { kind: 'SendGrid key', pattern: /\bSG\.[\w-]{16,}\.[\w-]{16,}/g },
  {
    kind: 'service token',
    pattern: /\b(?:(?:do[opr]_v1_|shp(?:at|ca|pa|ss)_|sbp_|dapi|key-)[\da-f]{32,}|[\da-f]{32}-us\d{1,2}\b)/g,
  },
  { kind: 'private key', pattern: /\bAGE-SECRET-KEY-1[A-Z\d]{40,}/g },
  { kind: 'JSON web token', pattern: /(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]{8,}/g },
  {
    kind: 'password in a URL',
    // The first form is a password with both an @ and a slash in it, whose middle looks like a host without a dot.
    pattern: /:\/\/[^\s:/@]{0,200}:(?<value>[^\s/@]{1,100}@[^\s/.:@]{0,40}\/[^\s/?@]{1,100}|[^\s/]{1,200})@/g,
    accepts: isRealValue,
  },
  { kind: 'access token', pattern: /\b(?:Bearer|Basic) (?<value>[\w.~+/=-]{16,})/g, accepts: looksRandom },
  {
    kind: 'password',
    pattern: new RegExp(String.raw`${PASSWORD_KEY}["']? ?[:=] ?(["'])(?<value>[^"'\n]{4,200})\1`, 'gi'),
    accepts: isRealValue,
  },
  { kind: 'password', pattern: new RegExp(`${PASSWORD_KEY}=(?<value>${VALUE}{4,})`, 'gi'), accepts: isLiteral },
  {
    kind: 'password',
    pattern: new RegExp(`${PASSWORD_KEY}(?:${ASSIGNED}| is | )(?<value>${VALUE}{6,})`, 'gi'),
    accepts: looksRandom,
  },
  { kind: 'token', pattern: new RegExp(`${TOKEN_KEY}${ASSIGNED}(?<value>${VALUE}{12,})`, 'gi'), accepts: looksRandom },
];

/** Has letters and digits, but is a name, a version, a date, an address or a hash. */
const KNOWN_WORD =
  /auth|token|passw|secret|sha-?\d|base\d\d|utf-?\d|argon2|pbkdf2|ed25519|^[a-z]{0,3}[\d.:x_TZ-]+[a-z]{0,3}$|^[\da-f-]+$|\.[a-z]{1,5}(:\d+)?$|[\\/=]/i;

/** Like `KNOWN_WORD`, but a hash can be the secret where the sentence says so. */
const KNOWN_NAME =
  /auth|token|passw|secret|sha-?\d|base\d\d|utf-?\d|argon2|pbkdf2|ed25519|^\d+-|^[a-z]{0,3}[\d.:x_TZ-]+[a-z]{0,3}\W?$|\.[a-z]{1,5}(:\d+)?\W?$|\/.*\/|=./i;

/** For a word that only stands near "password" or "key": nobody would use it in a sentence. */
function looksLikePassword(value: string): boolean {
  const hasSymbol = /[!@#$%^&*]/.test(value);
  const isMixed = /[a-z]/.test(value) && /[A-Z]/.test(value);
  return value.length >= 8 && looksRandom(value) && (hasSymbol || isMixed) && !KNOWN_WORD.test(value);
}

/** A generated key keeps switching between capitals, small letters and digits. Names and hashes do not. */
function looksGenerated(value: string): boolean {
  const runs = value.match(/[A-Z]+|[a-z]+|\d+/g) ?? [];
  const hasAll = [/[A-Z]/, /[a-z]/, /\d\D+\d/].every((kind) => kind.test(value));
  const inWords = (value.match(/[A-Z]?[a-z]{3,}/g) ?? []).join('').length;
  return hasAll && runs.length >= value.length * 0.45 && inWords < value.length * 0.65 && /[A-Za-z0-9]{14}/.test(value);
}

// Tests pass too, so "pass" counts only where it is a key or follows a user's name.
const PASSWORD_WORD = String.raw`(?:${PASSWORD_KEY}|\b(?:pw|pwd|passcode)\b|(?<=(?:^|[\n"',/{-]|user\S{0,40} \S{1,40}) {0,20})pass\b|passwort|kennwort|mot de passe|contraseña|senha|пароль|密[码碼]|口令|パスワード|비밀번호)`;
const SECRET_WORD = String.raw`(?:${PASSWORD_WORD}|${TOKEN_KEY}|(?:\b|_)key\b|\bcreds\b|\b(?:log|sign)(?:ged)?[ -]?in\b|密[钥鑰]|トークン)`;
const SECRET_NAME = String.raw`[\w.-]{0,40}(?:${PASSWORD_KEY}|secret|token|api[_-]?key|_key)`;
/** The rest of a command, up to a pipe or the next command. */
const ARGUMENTS = String.raw`\b[^\n|;&]{0,200}?`;
const QUOTED = String.raw`["'\x60]?(?<value>(?<=["'])[^"'\n]{3,200}(?=["'])|[^\s"'\x60]{3,200})`;

/** One word of a sentence, without its quotes. */
const SAID = String.raw`["'\x60]?(?<value>[!#-&(-+\--:<-_a-~]{8,200})`;

const PASSPHRASE = /^[a-z]{4,}(-[a-z]{4,}){2,}\W*$/i;
const isMoreThanAWord = (value: string): boolean =>
  isLiteral(value) && (PASSPHRASE.test(value) || !/^-|^[A-Za-z][a-z_-]*\W*$/.test(value));

/** Has letters and a digit or a symbol. Enough for the word in the very place where a sentence puts a password. */
const isNoWord = (value: string): boolean =>
  isLiteral(value) && /[a-z]/i.test(value) && /[\d!@#$%^&*]/.test(value.replace(/\W+$/, '')) && !KNOWN_NAME.test(value);

/** In the same place, code has a type or a variable, and a manual has a word about the setting. */
const NAME_OR_REMARK =
  /key|token|secret|pass|cred|auth|^(string|number|integer|boolean|object|unknown|config|hidden|reset|change|policy|manager)$|(ed|ing|ly|tion|ment|ble|ry)$/i;
const isSettingValue = (value: string): boolean =>
  isLiteral(value) && (/\d/.test(value) || !/.[A-Z_-]/.test(value)) && !NAME_OR_REMARK.test(value);

function forms(accepts: (value: string) => boolean, flags: string, ...sources: string[]): SecretPattern[] {
  return sources.map((source) => ({ kind: 'password or key', pattern: new RegExp(source, `${flags}d`), accepts }));
}

/** The forms in which people paste a secret. They match too many harmless values to warn about. */
export const loosePatterns = (): SecretPattern[] => [
  // Commands, where the letter case of a flag matters.
  ...forms(
    (value) => isRealValue(value) && !value.startsWith('-'),
    'g',
    String.raw`\b(?:mysql|mariadb)\w*${ARGUMENTS} -p${QUOTED}`,
    String.raw`\b(?:login|sshpass|mongo\w*|bw unlock|cqlsh|useradd|usermod|cypher-shell)${ARGUMENTS} -p ?${QUOTED}`,
    String.raw`\b(?:redis-cli${ARGUMENTS} -a|(?:sqlcmd|bcp|zip|unzip|ipmitool|mosquitto_\w+)${ARGUMENTS} -P|ldap\w+${ARGUMENTS} -w) ${QUOTED}`,
    String.raw`\b(?:snmp\w+${ARGUMENTS} -[AX] |(?:plink|pscp|putty)${ARGUMENTS} -pw |\wfreerdp${ARGUMENTS} /p:|nmcli${ARGUMENTS} password |wpa_passphrase \S+ |create secret${ARGUMENTS} --from-literal[= ][\w.-]+=)${QUOTED}`,
    String.raw`\bnet (?:user \S+|use (?:\w: )?\\\\\S+) (?!/)${QUOTED}(?= /|\x60|\n|$)`,
    String.raw`\b(?:curl|wget|https?|smbclient)${ARGUMENTS} (?:-[uUa]|--user|--auth)[ =]?["']?[^\s:%]{1,100}[:%](?<value>${VALUE}+)`,
    String.raw`(?:htpasswd -\w*b\w* \S+ \S+ |-pass\w* pass:|requirepass |IDENTIFIED (?:WITH \w+ )?BY )${QUOTED}`,
    String.raw`\b(?:ssh-keygen${ARGUMENTS} -[NP] |openssl${ARGUMENTS} -k |(?:7z|rar|unrar) ${ARGUMENTS} -p|secret set${ARGUMENTS} (?:-b|--body) )${QUOTED}`,
    String.raw`\b(?:rabbitmqctl (?:add_user|change_password) \S+ |lftp${ARGUMENTS} -u [^\s,]+,|ConvertTo-SecureString (?:-String )?)${QUOTED}`,
    String.raw`\b(?:echo|printf) (?:-n )?${QUOTED}["']? ?\| ?(?:sudo -S|(?:sudo )?chpasswd|[^\n|]{0,100}(?:--password-stdin|--with-token))`,
    String.raw`(?:\bsqlplus (?:-\w+ )?|jdbc:oracle:\w+:)\w+/(?<value>\S{3,200})@`,
    String.raw`\bmachine \S+\s+login \S+\s+password (?<value>\S{3,200})`,
    String.raw`(?:\bauth ?= ?|BasicAuth)\(["'][^"'\n]{1,100}["'], ?["'](?<value>[^"'\n]{3,200})`,
  ),
  // Assignments in environment files, connection strings and configuration.
  ...forms(
    isLiteral,
    'gi',
    String.raw`(?:${PASSWORD_KEY}|\bpwd|\bpass|_pw\b|\bpsk\b|${TOKEN_KEY}|_key|accountkey|_auth)\w{0,20}["']?=["']?(?<value>${VALUE}{4,})`,
    String.raw`(?:${PASSWORD_WORD}|${TOKEN_KEY})(?:["']\]?)? ?(?::|=>?) ?["'](?<value>[^"'\n]{4,200})`,
    String.raw`${PASSWORD_KEY} is ["'](?<value>[^"'\n]{4,200})["']`,
    String.raw`(?:mnemonic|(?:seed|recovery)[ _]phrase)(?: is |${ASSIGNED})(?<value>(?:[a-z]{3,8} ){11,23}[a-z]{3,8})\b`,
    String.raw`(?:\b|_)pin(?: is |${ASSIGNED})(?<value>\d{4,8})\b(?![.-]\d)`,
    String.raw`(?:${PASSWORD_KEY} ?[:=]|--?(?:\w+-)?(?:password|passwd|passphrase)|-(?:store|key)pass) (?<value>${VALUE}{4,})`,
    String.raw`\b(?:password|identified by) '(?<value>[^'\n]{3,200})'`,
    String.raw`<${SECRET_NAME}>(?<value>[^<\n]{4,200})</`,
    String.raw`["']${SECRET_NAME}["'](?:, ?| value=)["'](?<value>[^"'\n]{6,200})`,
    String.raw`name: ${SECRET_NAME}\s{1,40}value: ${QUOTED}`,
    String.raw`(?<![\w.:-])[\w.*-]{1,100}:\d{4,5}:[a-z*][\w*-]{0,60}:[a-z][\w-]{0,60}:(?<value>\S{4,})`,
  ),
  // A line that holds only a setting, so that even a plain word or a number is its value.
  ...forms(
    isSettingValue,
    'gim',
    String.raw`^[ \t*-]{0,20}[\w.-]{0,40}(?:${PASSWORD_KEY}|${TOKEN_KEY})(?:\*\*)? ?[:=](?:\*\*)? (?<value>[\w!@#%^+-]{6,200})[ \t]*$`,
    String.raw`\b(?:user(?:name)?|login):? [\w@.-]{1,60},? password:? (?<value>[\w!@#%^+-]{6,200})[ \t]*$`,
  ),
  // Flags, headers and sentences, where the next word may also be an ordinary one.
  ...forms(
    isMoreThanAWord,
    'gi',
    String.raw`--(?:\w+-){0,2}(?:token|secret|api-?key|pass|pwd)[ =]${QUOTED}`,
    String.raw`\bauthorization["']?: ?["']?(?:(?:bearer|basic|token|bot|api-?key|[\w-]*-key) )?(?<value>${VALUE}{8,})`,
    String.raw`${PASSWORD_WORD}(?: (?:for|of|to|on)(?: [\w@.-]{1,40}){1,5}?)?(?: is| was| should be|[*\x60]{0,2} ?[:：是は는]\*{0,2}) ?["'\x60]?(?<value>[!#-&(-+\--:<-_a-~]{6,})`,
  ),
  ...forms(
    isNoWord,
    'gi',
    String.raw`${PASSWORD_WORD}(?:'s| (?:(?:is|was|has been) )?(?:now|(?:(?:changed|reset|set) )?to)| ist| est| es| ?[-=]>| ?\||:[ \t]*\n) {1,20}${SAID}`,
    String.raw`(?<!\S)${SAID}["'\x60]? (?:as|is) (?:the|my|our|your) (?:\w{1,20} )?(?:password|passphrase|api key)\b(?! \w+ing\b)`,
    String.raw`(?:\bpw|${PASSWORD_KEY} [-–—]|\buser(?:name)? \S{1,60} pass|masterauth|> AUTH(?: \w+)?) ${SAID}`,
    String.raw`(?:(?:\b|_)(?:salt|pepper)|(?:encryption|signing|master|licen[cs]e|subscription)[ -]key|(?:recovery|backup) code)(?: is |${ASSIGNED})${SAID}`,
    String.raw`\b(?:creds|credentials)(?: are|:) [\w@.-]{1,60} ?[/:] ?${SAID}`,
    `(?:secret|token|api[_ -]?key|[a-z]_key)(?: is| was| ?:?=|:) ${SAID}`,
    String.raw`(?:\b(?:ENV|setx|set(?: -\w+)?) \S{0,60}(?:secret|token|_key|password)|\bvault login) ${SAID}`,
    // A user's name in a URL is short, and a token is not.
    String.raw`\bhttps?://(?<value>\w{20,200})(?::[^\s@/]{0,40})?@`,
    // People paste a password into a URL without escaping its slash.
    String.raw`://[^\s:/@]{0,200}:(?!\d+/)(?<value>[^\s/]{0,100}/[^\s/]{0,100})@(?=[\w-])`,
  ),
  ...forms(
    looksRandom,
    'gi',
    String.raw`\bcookie["']?: ?["']?(?<value>[\w.-]{1,60}=[^\s"';]{1,2000}(?:; ?[\w.-]{1,60}=[^\s"';]{1,2000}){0,30})`,
    String.raw`(?:[?&](?:key|sig|signature|auth|code)=|"auth": ?"|\bx-[\w-]{0,30}(?:key|auth)[\w-]{0,20}: ?|(?:${TOKEN_KEY}|\bkey) (?:is |was )?["'\x60]?(?![\da-f-]{36}\b))(?<value>[\w+=~%-]{16,})`,
    String.raw`\b(?:log|sign)(?:g?ed)?[ -]?in\b[^\n@]{0,80}@[\w.-]{3,80} / (?<value>[\w!@#$%^&*-]{6,100})(?![\w@]|\.\w)`,
    String.raw`/api/webhooks/\d+/(?<value>[\w-]{20,})`,
  ),
  ...forms(
    looksLikePassword,
    'gi',
    // The check for a nearby word comes last, because it is the slow part.
    String.raw`(?<![\w!@#$%^&*./-])(?=[\w!@#$%^&*.-]{0,60}\d)(?<=${SECRET_WORD}[^\n]{0,70})(?<value>[\w!@#$%^&*.-]{7,100}[\w!@#$%^&*])(?![\w/(])`,
    String.raw`(?<![\w.+-])[\w.+-]{1,64}@[\w.-]{3,80} ?[/:|] ?(?<value>[\w!@#$%^&*-]{8,100})`,
    String.raw`(?<![\w.-])[\w.-]{1,40}[:/](?<value>[\w!#$%^&*-]{8,100})@[\w(]`,
  ),
  ...forms(looksGenerated, 'g', String.raw`(?<![\w+/.-])(?<value>[\w+-][\w+/-]{19,500}={0,2})(?![\w+/-]|\.[a-z])`),
];
