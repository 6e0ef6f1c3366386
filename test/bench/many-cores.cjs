// Preloaded, it makes Intray start as many threads as it would on a large machine, to show their memory.
require('node:os').availableParallelism = () => 16;
