// The script of the workbench's page.
import { mount } from "./views/mount.js";
import { App } from "./workbench/app.js";

mount(<App />);
