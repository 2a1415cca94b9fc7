export { startCluster, type Cluster, type ClusterOptions, type ReloadOptions, type ServerModule } from "./cluster.js";
export { forkEarly } from "./fork.js";
