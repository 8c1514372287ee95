import { showCone } from './cone.js';
import { find } from './dom.js';
import { showRace } from './race.js';
import { showShape } from './shape.js';
import { showSharpen } from './sharpen.js';

showCone(find(document, '#cone'));
showShape(find(document, '#shape'));
showSharpen(find(document, '#sharpen'));
showRace(find(document, '#race'));
