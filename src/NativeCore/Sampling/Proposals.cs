using NativeCore.Numerics;

namespace NativeCore.Sampling;

internal static class Proposals
{
    /// <summary>Fills a block with the samples from index <paramref name="first"/> on, and their log weights. No proposal means the prior.</summary>
    public static void Draw(IProposal? proposal, RandomStream stream, int worker, long first, Span<double> samples, Span<double> logWeights)
    {
        int dimension = samples.Length / logWeights.Length;
        stream.Normals(first * dimension, samples);
        if (proposal is null)
        {
            logWeights.Clear();
            return;
        }

        for (int index = 0; index < logWeights.Length; index++)
            proposal.Transform(worker, stream.Uniform(first + index), samples.Slice(index * dimension, dimension));
        proposal.Weigh(worker, samples, logWeights);
    }
}
