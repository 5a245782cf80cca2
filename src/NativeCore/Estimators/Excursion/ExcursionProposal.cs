using System.Numerics.Tensors;
using NativeCore.Fields;
using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators.Excursion;

/// <summary>Picks a node of the grid, gives the field there another distribution, and draws the rest of the field given that value.</summary>
internal abstract class ExcursionProposal : IProposal
{
    private readonly FieldFactor factor;
    private readonly Categorical nodes;
    private readonly PerWorker<Scratch> scratch;
    private readonly int dimension;

    /// <param name="kernels">What multiplies.</param>
    /// <param name="workers">The number of workers.</param>
    /// <param name="factor">The field on the nodes.</param>
    /// <param name="dimension">The number of normals.</param>
    /// <param name="logShares">The log of the chance of each node.</param>
    protected ExcursionProposal(Kernels kernels, int workers, FieldFactor factor, int dimension, double[] logShares)
    {
        (this.factor, this.dimension) = (factor, dimension);
        nodes = new(Array.ConvertAll(logShares, Math.Exp));
        scratch = new(workers, () => new(new(kernels, factor, 1, 1), new double[dimension]));
    }

    public void Transform(int worker, double uniform, Span<double> normals)
    {
        int node = nodes.Pick(uniform);
        double[] loadings = scratch[worker].Loadings;
        factor.Loadings(node, loadings);

        // The field's own value at the node is a standard normal, independent of the rest, so it serves as the draw.
        double value = TensorPrimitives.Dot<double>(loadings, normals);
        TensorPrimitives.MultiplyAdd(loadings, Redraw(node, value) - value, normals, normals);
    }

    public void Weigh(int worker, ReadOnlySpan<double> samples, Span<double> logWeights)
    {
        FieldSampler<double> sampler = scratch[worker].Sampler;
        for (int sample = 0; sample < logWeights.Length; sample++)
        {
            sampler.Sample(samples.Slice(sample * dimension, dimension));
            logWeights[sample] = -LogDensityRatio(sampler.Values.Span);
        }
    }

    /// <summary>The field's value at a node under this proposal, from a standard normal.</summary>
    protected abstract double Redraw(int node, double normal);

    /// <summary>The log of this density over the prior's, from the field at every node, which may be overwritten.</summary>
    protected abstract double LogDensityRatio(Span<double> field);

    private sealed record Scratch(FieldSampler<double> Sampler, double[] Loadings);
}
