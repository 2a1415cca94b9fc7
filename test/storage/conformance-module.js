export { memoryStorage as default } from "@hawser/fs";
