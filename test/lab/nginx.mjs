import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { certPath } from './certs.mjs';
import { freePorts, labFolder, startDaemon } from './daemon.mjs';

/**
 * nginx serving the folder `root` at three origins: `http`, `https` (with HTTP/2), and `mutual`, which wants a client
 * certificate. Under /slow/ the same files come at 200 kB/s, and under /gzip/ compressed.
 */
export async function startNginx() {
  const folder = labFolder('nginx');
  const root = join(folder, 'www');
  mkdirSync(root);
  const [plain, secure, mutual] = await freePorts(3);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${folder}/temp;`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid ${folder}/pid; events {}
    http {
      access_log off; sendfile on; keepalive_requests 10000000; root ${root}; ${temporary.join(' ')}
      types { text/html html; } default_type application/octet-stream;
      ssl_certificate ${certPath('localhost')}; ssl_certificate_key ${certPath('key')};
      server {
        listen 127.0.0.1:${plain}; listen 127.0.0.1:${secure} ssl http2;
        location /slow/ { alias ${root}/; limit_rate 200k; }
        location /gzip/ { alias ${root}/; gzip on; gzip_types *; }
      }
      server {
        listen 127.0.0.1:${mutual} ssl; ssl_verify_client on; ssl_client_certificate ${certPath('ca')};
        return 200 $ssl_client_s_dn;
      }
    }`,
  );
  const stop = await startDaemon('nginx', ['-e', 'stderr', '-c', join(folder, 'nginx.conf')], plain);
  return {
    root,
    http: `http://127.0.0.1:${plain}`,
    https: `https://127.0.0.1:${secure}`,
    mutual: `https://127.0.0.1:${mutual}`,
    stop: () => stop().finally(() => rmSync(folder, { recursive: true, force: true })),
  };
}
