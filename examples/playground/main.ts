import { showCone } from './cone.js';
import { find, showValue } from './dom.js';
import { showRace } from './race.js';
import { showShape } from './shape.js';
import { showSharpen } from './sharpen.js';

document.querySelectorAll<HTMLInputElement>('[type=range]').forEach(showValue);
showCone(find(document, '#cone'));
showShape(find(document, '#shape'));
showSharpen(find(document, '#sharpen'));
showRace(find(document, '#race'));
