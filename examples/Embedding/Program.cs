// How likely is the strain in a random membrane to pass 32? Run with: dotnet run -c Release --project examples/Embedding
using NativeCore;

var membrane = new Material(Grid.UnitSquare(150), new LognormalField(Covariance.Gaussian(0.2)), Load.Uniform(1));
Estimate p = Failure.Probability(membrane.StrainAbove(32));
Console.WriteLine(p);

// An estimate with a warning must not be relied on.
return p.Warnings.Count;
