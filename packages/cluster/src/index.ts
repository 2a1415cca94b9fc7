export { startCluster, type Cluster, type ClusterOptions, type ServerModule } from "./cluster.js";
