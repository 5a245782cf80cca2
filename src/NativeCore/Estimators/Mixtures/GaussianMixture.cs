using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators.Mixtures;

internal sealed class GaussianMixture : IProposal
{
    private readonly Gaussian[] components;
    private readonly double[] logShares;
    private readonly Categorical picker;

    public GaussianMixture(params IEnumerable<(Gaussian Component, double Share)> parts)
    {
        Parts = [.. parts.Where(part => part.Share > 0)];
        double total = Parts.Sum(part => part.Share);
        Parts = Array.ConvertAll(Parts, part => (part.Component, part.Share / total));
        (components, logShares) = (Array.ConvertAll(Parts, part => part.Component), Array.ConvertAll(Parts, part => Math.Log(part.Share)));
        picker = new(Array.ConvertAll(Parts, part => part.Share));
    }

    /// <summary>The components, with shares that sum to 1.</summary>
    public (Gaussian Component, double Share)[] Parts { get; }

    public static GaussianMixture Blend(params IEnumerable<(GaussianMixture Mixture, double Share)> mixtures) =>
        new(mixtures.SelectMany(outer => outer.Mixture.Parts.Select(inner => (inner.Component, outer.Share * inner.Share))));

    public GaussianMixture AtLeast(double deviation) => new(Parts.Select(part => (part.Component.AtLeast(deviation), part.Share)));

    public void Transform(int worker, double uniform, Span<double> normals) => components[picker.Pick(uniform)].Transform(normals);

    public void Weigh(int worker, ReadOnlySpan<double> samples, Span<double> logWeights)
    {
        for (int row = 0, dimension = samples.Length / logWeights.Length; row < logWeights.Length; row++)
            logWeights[row] = -LogRatio(samples.Slice(row * dimension, dimension));
    }

    /// <summary>The log of this density over the prior's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogRatio(ReadOnlySpan<double> point)
    {
        Span<double> terms = stackalloc double[components.Length];
        double squaredLength = TensorPrimitives.SumOfSquares(point);
        for (int index = 0; index < terms.Length; index++) terms[index] = logShares[index] + components[index].LogRatio(point, squaredLength);
        return LogSpace.Sum(terms);
    }
}
