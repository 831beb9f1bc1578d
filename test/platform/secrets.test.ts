import { expect, test } from 'vitest';
import { diffChange } from '../../src/platform/changes/diff.ts';
import { findSecret, maskSecrets } from '../../src/platform/text/secrets.ts';

// Made up, and put together here so that no scanner takes them for real.
const PASSWORD = ['Mar', 'ble7', 'Fin', 'ch-2z'].join('');
const PLAIN = ['hun', 'ter', '22'].join('');
const KEY = ['q7Lp', 'X2vN', '9dKw', 'T4sB', 'm8Hz', 'R1cY'].join('');
const HEX = ['9f3b', '71c0', 'de42', '8a65', 'b0e9', '13fa', '5c7d', '2e84'].join('');

test.each([
  ['mysqldump -h db -u root -p% shop', PLAIN],
  ['podman login -u ci -p % registry.example.com', PLAIN],
  ["sshpass -p '%' ssh box", 'two words'],
  ['redis-cli -h cache -a % ping', PLAIN],
  ['sqlcmd -S db -U sa -P %', PASSWORD],
  ['wget --user=ci --http-password % example.com', PLAIN],
  ['curl -s -u ci:% localhost', PLAIN],
  ['release --auth-token %', HEX],
  ['openssl rsa -passin pass:% -in a.pem', PLAIN],
  ['Host=db;User Id=app;Pwd=%;', PLAIN],
  ['AccountName=shop;AccountKey=%;', KEY],
  ['app:%@tcp(db:3306)/shop', PASSWORD],
  ['db.internal:5432:shop:app:%', PLAIN],
  ['https://maps.example.com/find?q=a&key=%', HEX],
  ["ALTER ROLE app WITH PASSWORD '%'", 'opensesame'],
  ['SMTP_KEY=%', HEX],
  ['  pass: %', PLAIN],
  ['<password>%</password>', 'opensesame'],
  ["define('DB_PASSWORD', '%');", 'opensesame'],
  ['<add key="ApiKey" value="%" />', HEX],
  ['- name: DB_PASSWORD\n  value: %', 'opensesame'],
  ['| Password | % |', PASSWORD],
  ['Authorization: Token %', HEX],
  ['X-Shop-Key: %', HEX],
  ['Cookie: theme=dark; sid=%', HEX],
  ['the password for the staging admin is %.', PLAIN],
  ['I changed the pw to % yesterday', PASSWORD],
  ['sign in as dev@example.com / %', PASSWORD],
  ['log in as admin@example.com / %', 'harbour27x'],
  ['my api key is %', HEX],
  ['パスワードは%です', PLAIN],
  ['try % and tell me', KEY],
  ['the password is %', 'amber-otter-lamp'],
  ['DB_PW=%', PLAIN],
  ['wifi psk=%', PLAIN],
  ['echo % | docker login -u ci --password-stdin', PLAIN],
  ["echo '%' | sudo -S true", 'sudo-'],
  ['ssh-keygen -t ed25519 -N % -f id', PLAIN],
  ['gh secret set DEPLOY --body %', PLAIN],
  ['ConvertTo-SecureString "%" -AsPlainText', 'opensesame'],
  ['sqlplus scott/%@orcl', 'tiger'],
  ['machine example.com login ci password %', 'opensesame'],
  ['get(url, auth=("ci", "%"))', 'opensesame'],
  ['git clone https://%@example.com/shop.git', HEX],
  ['redis://:%@cache:6379', 'ab/cd9#ef'],
  ['ENV API_TOKEN %', PLAIN],
  ['SIGNING_KEY: %', HEX],
  ['password:\n  %', PLAIN],
  ['use % as the password', PLAIN],
  ['% is the admin password', PLAIN],
  ['the root password has been changed to %', PLAIN],
  ['creds: admin / %', PLAIN],
  ['Das Passwort ist %', PLAIN],
  ['oauth:\n  client_secret: %\n  scope: read', 'opensesame'],
  ['secret_key = %', 'opensesame'],
  ['token: %', '84920175'],
  ['PRIVATE-TOKEN: %', 'opensesame'],
  ['- **Password**: %', 'opensesame'],
  ['username admin password %', 'opensesame'],
  ['os.environ["API_KEY"] = "%"', 'opensesame'],
  ['HASH_SALT=%', HEX],
  ['net user admin % /add', PLAIN],
  ['net use Z: \\\\nas\\share % /user:ci', PLAIN],
  ['plink -ssh -pw % box', PLAIN],
  ['xfreerdp /u:ci /p:% /v:box', PLAIN],
  ['nmcli dev wifi connect home password %', 'opensesame'],
  ['kubectl create secret generic db --from-literal=db=%', PLAIN],
  ['postgres://app:p@ss/%@db/shop', 'w0rd'],
  ['the passphrase is "%"', 'amber otter lamp'],
  ['ssh root@box (pw %)', PLAIN],
  ['the PIN is %', '4928'],
  ['encryption key: %', HEX],
  ['recovery code: %', '4f8a-92kd-11xz'],
  ['seed phrase: %', 'amber otter lamp '.repeat(4).trim()],
  ['use shpat_% for the shop', HEX],
])('masks the secret in %j, and keeps such a text private', (form, value) => {
  const text = form.replace('%', value);
  expect(maskSecrets(text)).toContain('[masked]');
  expect(maskSecrets(text)).not.toContain(value);
  expect(maskSecrets(maskSecrets(text))).toBe(maskSecrets(text));
  expect(findSecret(text)).toBeDefined();
});

test.each([
  `the key commit is ${HEX.slice(0, 7)}, on top of ${HEX}${HEX.slice(0, 8)}`,
  'the session key is 0f1e2d3c-55bf-4228-b0c3-72b76216c33c',
  'the password form is in src/auth/Reset2Form.tsx',
  'mkdir -p build2/out && docker run -p 8080:80 shop',
  'mysql -u root -p shop',
  'the token is refreshed by OAuth2Client, and the password is hashed with argon2id',
  'pass --token to the script, and set the password in $DB_PASSWORD',
  'the primary key is customer_id, since v2.14.0 on 2026-03-04',
  'all 153 tests pass: useS3UploadProgressBarV2 is covered',
  'git@github.com:acme/shop2.git and @types/node@20.19.43',
  'http://localhost:3000/users/@me and https://example.com:8443/a@b',
  'use argon2id as the password hash, and send the password to /api/v2/login',
  'the token is 128-bit, and the secret is base64-encoded',
  'echo $TOKEN | docker login --password-stdin',
  'primary_key: customer_id, sort_key: 2026-03-04',
  'the token is in config/app2.yaml',
  'interface Login {\n  token: string\n  api_key: apiKey\n}',
  '- **Password**: hashed\n- **Token**: rotated\n- **Secret**: mandatory',
  'max_tokens: 100000',
  'pin the version, and the pin is 2026-03-04',
  'net user lists the accounts, and net user admin /delete removes one',
  'the salt is 16-byte, and the encryption key is in $KEY_FILE',
])('leaves %j alone', (text) => {
  expect(maskSecrets(text)).toBe(text);
  expect(findSecret(text)).toBeUndefined();
});

test("a URL's host and path stay when its password is masked", () => {
  expect(maskSecrets(`https://ci:${PLAIN}@git.example.com/shop@v2`)).toBe(
    'https://ci:[masked]@git.example.com/shop@v2',
  );
});

test('a diff masks a line from the middle of a private key', () => {
  const body = Array.from({ length: 9 }, (_, n) => `line${n}line${n}`);
  const file = (lines) =>
    Buffer.from(`# Keys\n-----BEGIN PRIVATE KEY-----\n${lines.join('\n')}\n-----END PRIVATE KEY-----\nEnd\n`);
  const edits = [
    { path: 'a.md', before: file(body), after: Buffer.concat([file(body.with(4, 'other')), Buffer.from('More\n')]) },
  ];
  const diff = diffChange({ edits, newFolders: [], oldFolders: [] }, { displayPath: String, legacyEncoding: 'auto' });
  const text = diff.map((line) => line.text).join('\n');
  expect(text).toMatch(/-\[masked\]\n\+\[masked\][\s\S]* End\n\+More$/);
  expect(text).not.toMatch(/line\d|other/);
});
