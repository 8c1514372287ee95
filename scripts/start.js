// `npm start`: the command, with file names taken from the folder where npm was called.

process.chdir(process.env.INIT_CWD ?? '.');
await import(new URL('../dist/cli.js', import.meta.url).href);
export {};
