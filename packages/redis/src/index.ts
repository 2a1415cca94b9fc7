export { checkRedisSettings, type RedisOptions, type RedisSettings, type RedisTls } from "./settings.js";
