using System.Runtime.CompilerServices;
using NativeCore.Numerics;
using Batch = NativeCore.Numerics.Lanes512<float>;

namespace NativeCore.Estimators.DesignPoints;

/// <summary>How a pilot's samples would fall to the components of another mixture, which shows how to improve that one without solving again.</summary>
internal sealed class Responsibilities
{
    // Keeps a sample that no component explains from dividing by nothing.
    private const float Floor = 0.01f;

    private readonly List<Group> groups = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Responsibilities(Pilot pilot, DesignMixture trial)
    {
        int dimension = trial.Dimension;
        double[] block = new double[Batch.Count * dimension];
        for (int next = 0; next < pilot.Values.Length;)
        {
            Batch values = default, logWeights = default;
            for (int lane = 0; lane < Batch.Count && next < pilot.Values.Length; next++)
            {
                if (pilot.Values[next] < Floor) continue;
                pilot.Redraw(0, next, block.AsSpan(lane * dimension, dimension));
                (values[lane], logWeights[lane]) = (pilot.Values[next], pilot.LogWeight(next));
                lane++;
            }

            DesignMixture.Scratch located = trial.Locate(0, block);
            Batch[] ratios = located.LogRatios.Span.ToArray();
            foreach (ref Batch ratio in ratios.AsSpan()) ratio = LaneMath.Exp(Batch.Min(Batch.Max(ratio + logWeights, Batch.All(-30f)), Batch.All(30f)));
            groups.Add(new(values, ratios, located.Offsets.Span.ToArray()));
        }
    }

    /// <summary>One multiplicative step toward the shares that give the samples the least second moment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Improve(double[] shares)
    {
        Batch[] pulls = new Batch[shares.Length];
        foreach (Group group in groups)
        {
            Batch value = group.Values / Density(group, shares), square = value * value;
            for (int index = 0; index < pulls.Length; index++) pulls[index] = Batch.MultiplyAdd(square, group.Ratios[index], pulls[index]);
        }

        double total = 0;
        for (int index = 0; index < shares.Length; index++) total += shares[index] *= Math.Sqrt(LaneMath.Sum(pulls[index]));
        for (int index = 0; index < shares.Length; index++) shares[index] /= total;
    }

    /// <summary>The mean and deviation of the failures about their components' means, in those components' deviations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Mean, double Deviation) Offsets(double[] shares)
    {
        Batch totals = default, sums = default, squares = default;
        foreach (Group group in groups)
        {
            // Capped, so that one wild sample cannot move every component.
            Batch scale = Batch.Min(group.Values, Batch.All(20f)) / Density(group, shares);
            for (int index = 0; index < shares.Length; index++)
            {
                Batch part = scale * Batch.All(shares[index]) * group.Ratios[index], offset = group.Offsets[index];
                (totals, sums, squares) = (totals + part, sums + (part * offset), squares + (part * offset * offset));
            }
        }

        double total = LaneMath.Sum(totals), mean = LaneMath.Sum(sums) / total;
        return (mean, Math.Sqrt((LaneMath.Sum(squares) / total) - (mean * mean)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Batch Density(Group group, double[] shares)
    {
        Batch density = Batch.All(Floor);
        for (int index = 0; index < shares.Length; index++) density = Batch.MultiplyAdd(Batch.All(shares[index]), group.Ratios[index], density);
        return density;
    }

    /// <summary>Sixteen samples: their values, and for each component its density over the one that they were drawn from.</summary>
    private sealed record Group(Batch Values, Batch[] Ratios, Batch[] Offsets);
}
