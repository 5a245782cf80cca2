using NativeCore.Estimators.DesignPoints;
using NativeCore.Estimators.Subset;
using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators.Mixtures;

/// <summary>
/// Follows failures that a mixture does not explain back to where their region is likeliest: by gradient steps, and where g has no
/// gradient to follow, by Markov chains. What it finds stays in every later mixture.
/// </summary>
internal sealed class RegionSearch(Run run, IModel model, double level)
{
    private const int MostRegions = 400;
    private const int MostChains = 16;

    // In logs, against the probability: the weight that makes a failure a surprise, and the mass below which a region does not matter.
    private const double Surprise = 3.4;
    private const double Negligible = -9;

    private readonly List<DesignPoint> known = [];
    private long calls;

    public List<Region> Found { get; } = [];

    private bool HasRoom => Found.Count < MostRegions && calls < 5000 + (600L * Math.Min(model.Dimension, 1000));

    /// <summary>The regions that are new.</summary>
    public List<Region> Explain(IEnumerable<double[]> failures, GaussianMixture mixture, double logProbability)
    {
        int before = Found.Count, idle = 0;
        List<double[]> stubborn = [];
        foreach (double[] point in failures.Where(IsSurprise).OrderBy(point => mixture.LogRatio(point)).ToArray())
        {
            // A few walks in a row that lead nowhere new show that the rest belong to known regions too.
            if (!HasRoom || idle >= 4 + (Found.Count / 4) || stubborn.Count == MostChains) break;
            if (!IsSurprise(point)) continue;
            long start = run.ModelCalls;
            DesignPoint? end = new FirstOrderSearch(run, model, level, isRough: true).From(point) is (true, var tangent) ? tangent : null;
            calls += run.ModelCalls - start;
            if (end is null) stubborn.Add(point);
            else idle = Keep(end, logProbability) ? 0 : idle + 1;
        }

        if (stubborn.Count > 0 && Relax(stubborn).Where(IsSurprise).ToArray() is { Length: >= 10 } settled)
            Found.AddRange(Clustering.Of(WeightedPoints.Equal(settled, ConditionalChains.Independence)).Select(cluster => Region.Around(cluster.Fit)));
        return Found[before..];

        bool IsSurprise(double[] point) =>
            -mixture.LogRatio(point) > logProbability + Surprise && Found.Skip(before).All(region => -region.Density.LogRatio(point) > logProbability + Surprise - 3);
    }

    /// <summary>Failures from a widened prior, after chains have brought them back to where the prior would put them.</summary>
    public List<double[]> Relax(IReadOnlyList<double[]> failures)
    {
        int steps = 40 + Math.Min(60, model.Dimension / 4);
        List<Sample> states = new ConditionalChains(run, model, 1).Grow([.. failures.Select(point => new Sample(point, double.PositiveInfinity))], steps, response => response > level, followsSpread: false);
        calls += states.Count;
        return [.. states.Skip(states.Count / 2).Select(state => state.Point)];
    }

    private bool Keep(DesignPoint point, double logProbability)
    {
        double logShare = StandardNormal.LogTail(point.Reliability) - logProbability;
        if (logShare < Negligible || known.Exists(other => other.DistanceTo(point) < 0.7)) return false;
        known.Add(point);
        Found.Add(Region.Around(Gaussian.Beyond(point), Math.Min(0.03, 0.5 * Math.Exp(logShare))));
        return true;
    }
}
