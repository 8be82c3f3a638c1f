import "../../src/node/host.js";
