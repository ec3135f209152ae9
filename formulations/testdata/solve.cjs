// Prints the optimal value of each model file: node solve.cjs NODE_MODULES FILE...
const fs = require("node:fs");
const path = require("node:path");

const [modules, ...files] = process.argv.slice(2);
require(path.resolve(modules, "highs"))().then((highs) => {
  for (const file of files) {
    const model = highs.createModel({ format: path.extname(file).slice(1), data: fs.readFileSync(file) });
    model.options.set("output_flag", false);
    model.options.set("mip_rel_gap", 0);
    const { modelStatus } = model.run();
    console.log(modelStatus === highs.constants.modelStatus.optimal ? model.getObjectiveValue() : "NaN");
    model.dispose();
  }
});
