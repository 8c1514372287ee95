import { defineConfig } from 'vite';
import { manual } from './manual.js';

export default defineConfig({ base: './', plugins: [manual()] });
