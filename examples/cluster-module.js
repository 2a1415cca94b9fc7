// What each worker of cluster.js runs.
import { userTable } from "@hawser/auth";
import { createServer } from "@hawser/server";

export default ({ sharedState, data: { home } }) =>
  createServer({ sharedState, authenticator: userTable([{ name: "ada", password: "secret", home }]) });
