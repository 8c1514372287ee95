import { showCone } from './cone.js';
import { find } from './dom.js';
import { showRace } from './race.js';
import { showShape } from './shape.js';

showCone(find(document, '#cone'));
showShape(find(document, '#shape'));
showRace(find(document, '#race'));
