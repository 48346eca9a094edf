// Loaded before Belay, to make its peak resident memory the last line of its output.
process.on('exit', () => {
  if (process.argv[1]?.endsWith('cli.js')) console.log(`peak ${Math.round(process.resourceUsage().maxRSS / 1000)}`);
});
