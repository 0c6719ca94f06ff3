// The page's one script. The bundler is told where `app` is.
import init from 'app';

import { database, ignoreRepeats, showCrash, showTraps } from './glue';

showTraps();
ignoreRepeats();
// It opens while the WebAssembly is compiled. A failure is met again, and told, when the page reads from it.
database().catch(() => undefined);
await init({ module_or_path: 'scenarist-app_bg.wasm' }).catch((error: unknown) => showCrash(String(error)));
