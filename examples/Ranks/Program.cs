// One estimate on all the ranks of a job. Build it, then run: mpirun -n 4 artifacts/bin/Ranks/release/Ranks
using NativeCore;

using MpiCluster cluster = MpiCluster.Join();
var block = new Material(Grid.UnitCube(32), new LognormalField(Covariance.Gaussian(0.8)), Load.Uniform(1));
Estimate p = Failure.Probability(block.StrainAbove(8), new() { Cluster = cluster, RelativeError = 0.03 });

// Every rank has the same estimate.
if (cluster.Rank == 0) Console.WriteLine($"{p}, on {cluster.Size} rank(s)");
return p.Warnings.Count;
