using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using NativeCore.Estimators.DesignPoints;
using NativeCore.Estimators.Subset;
using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators.Mixtures;

/// <summary>
/// Follows failures that a mixture does not explain back to where their region is likeliest: by gradient steps, and where those
/// lead nowhere, by Markov chains. What it finds stays in every later mixture.
/// </summary>
internal sealed class RegionSearch(Run run, IModel model, double level)
{
    private const int MostRegions = 1000;
    private const int MostChains = 12;
    private const int MostFutileCorners = 3;

    // The log of the share of the probability below which a half-space does not matter by itself.
    private const double Negligible = -7.5;

    private static readonly double[] SlabDepths = [2e-2, 4e-3, 8e-4, 1.6e-4];

    private readonly int dimension = model.Dimension;
    private readonly List<DesignPoint> known = [];
    private readonly FirstOrderSearch surface = new(run, model, level, isRough: true);
    private long calls;

    // Once a corner has been found, gradient steps are not worth their calls; after a few walks that find none, corners are not.
    private bool hasCorners;
    private int futileCorners;

    public List<Region> Found { get; } = [];

    /// <summary>False once the search has used up its regions or its calls.</summary>
    public bool HasRoom => Found.Count < MostRegions && calls < 10_000 + (1000L * Math.Min(dimension, 1000));

    /// <summary>The search ran out of room while it was still finding regions.</summary>
    public bool IsUnfinished { get; private set; }

    /// <summary>Looks into those of the typical failures whose weight under a fit would be far above the others'.</summary>
    public void Explain(WeightedPoints failures, GaussianMixture fit, double logProbability)
    {
        Doubts doubts = new(fit, failures, Found);
        Follow(failures.Points.Distinct().OrderBy(point => fit.LogRatio(point)), doubts.IsHeavy, doubts, logProbability);
    }

    /// <summary>
    /// Looks into the failures of widened priors, which owe nothing to the slope of g, until fresh batches show nothing new.
    /// At the widest, any half-space as likely as the known failures holds a tenth of the samples.
    /// </summary>
    public void LookFarther(WeightedPoints failures, GaussianMixture fit, double logProbability)
    {
        Doubts doubts = new(fit, failures, Found);
        double scale = Math.Max(1.8, StandardNormal.InverseLogTail(logProbability) / 1.3);
        for (int quiet = 0, chainRounds = 0; quiet < (dimension > GaussianFit.FewDimensions ? 2 : 3) && HasRoom;)
        {
            int before = Found.Count, points = known.Count,
                size = Math.Min(400 + (2 * dimension) + (20 * Found.Count), Math.Clamp(20_000_000 / dimension, 200, 5000));
            Draws draws = new Draws(run, "Looking farther", model, new GaussianMixture((Gaussian.Round(dimension, scale), 1)), run.NextStream()).Extend(size);
            double[][] far = [.. Enumerable.Range(0, size).Where(index => draws.Responses[index] > level).Select(draws.Point).OrderBy(doubts.Depth)];
            calls += size;
            Follow(far, point => doubts.Depth(point) < 0 || doubts.IsHeavy(point), doubts, logProbability, usesChains: chainRounds < 4);
            foreach (double[] hint in NearMisses(draws, doubts)) FollowHint(hint, doubts, logProbability);

            // Where most samples fail, each lies in several regions, and the known ones hide the others. Small regions show best at a smaller scale too.
            bool isCrowded = far.Length > 0.4 * size && scale > 1.8;

            // Chains describe a region only roughly, so more of them always find something to add.
            double added = known.Skip(points).Sum(point => Math.Exp(StandardNormal.LogTail(point.Reliability) - logProbability));
            bool isNews = added > 0.01 || (Found.Count - before > known.Count - points && ++chainRounds < 4);
            quiet = isNews ? 0 : isCrowded ? quiet : quiet + 1;
            if (isCrowded || (!isNews && far.Length > 0.2 * size) || (quiet == 1 && dimension <= 4)) scale = Math.Max(1.5, 0.7 * scale);
            IsUnfinished |= !HasRoom && added > 0.1;
        }
    }

    /// <summary>Looks into a failure that the final mixture gave far too much weight.</summary>
    public void Explain(double[] failure, WeightedPoints typical, GaussianMixture fit, double logProbability)
    {
        int before = Found.Count;
        Follow(Enumerable.Repeat(failure, 1), _ => true, new(fit, typical, Found), logProbability, usesChains: false);
        if (Found.Count == before) Settle([.. Enumerable.Repeat(failure, 4)], new(fit, typical, Found));
    }

    /// <summary>Failures from a widened prior, after chains have brought them back to where the prior would put them.</summary>
    public List<double[]> Relax(IReadOnlyList<double[]> failures)
    {
        int steps = 30 + Math.Min(70, dimension / 2);
        List<Sample> states = new ConditionalChains(run, model, 1)
            .Grow([.. failures.Select(point => new Sample(point, double.PositiveInfinity))], steps, response => response > level, followsSpread: false);
        calls += states.Count;
        return [.. states.Skip(states.Count / 2).Select(state => state.Point)];
    }

    private void Follow(IEnumerable<double[]> suspects, Func<double[], bool> isSuspect, Doubts doubts, double logProbability, bool usesChains = true)
    {
        int idle = 0;
        List<double[]> stubborn = [];
        foreach (double[] point in suspects.Where(isSuspect))
        {
            // A few walks in a row that lead nowhere new show that the rest belong to known regions too.
            if (!HasRoom || stubborn.Count == MostChains || idle >= 2 * MostChains) break;
            long start = run.ModelCalls;
            bool walks = idle < (dimension > GaussianFit.FewDimensions ? 2 : 6) + (known.Count / 4);
            var (isKnown, isNew) = walks ? Trace(point, logProbability) : default;
            if (!isKnown && !isNew && (walks || stubborn.Count > 0)) stubborn.Add(point);
            (idle, calls) = (isNew ? 0 : idle + 1, calls + run.ModelCalls - start);
        }

        if (stubborn.Count > 0 && usesChains) Settle(stubborn, doubts);
    }

    /// <summary>Walks from a failure to the likeliest point of its region, and keeps that if it is new.</summary>
    private (bool IsKnown, bool IsNew) Trace(double[] failure, double logProbability)
    {
        DesignPoint? end = hasCorners ? null : Walk(failure) ?? WalkFromOutside(failure);
        if (end is not null && !IsKnown(end) && Keep(end, logProbability)) return (false, true);
        bool isKnown = end is not null && IsKnown(end);
        if (futileCorners == MostFutileCorners || (isKnown && TensorPrimitives.Dot<double>(failure, end!.Direction) > end.Reliability - 1)) return (isKnown, false);

        DesignPoint[] faces = CornerSearch.From(surface, failure);
        DesignPoint? corner = faces.Length == 0 ? null : DesignPoint.Corner(faces);
        bool isNew = corner is not null && !IsKnown(corner) && Keep(corner, logProbability, faces);
        hasCorners = corner is not null && (hasCorners || (isNew && faces.Length > 1));
        futileCorners = isNew || hasCorners ? 0 : futileCorners + 1;
        return (!isNew && (isKnown || (corner is not null && IsKnown(corner))), isNew);
    }

    private bool IsKnown(DesignPoint point) => known.Exists(other => other.DistanceTo(point) < 0.7);

    private DesignPoint? Walk(double[] start) => surface.From(start) is (true, var tangent) ? tangent : null;

    // Inside a thin band, differences straddle its ridge. Just before it they do not.
    private DesignPoint? WalkFromOutside(double[] failure) =>
        dimension <= GaussianFit.FewDimensions && TensorPrimitives.Norm<double>(failure) is > 0.1 and var radius
            ? Walk(Array.ConvertAll(failure, normal => normal * (1 - (0.04 / radius)))) : null;

    /// <summary>
    /// Safe samples that come much nearer to failure than their distance from the known regions explains. A thin region may show only by these.
    /// Where there are many variables, gradients cost too much to follow them.
    /// </summary>
    private IEnumerable<double[]> NearMisses(Draws draws, Doubts doubts)
    {
        if (dimension > GaussianFit.FewDimensions) return [];
        int[] safe = [.. Enumerable.Range(0, draws.Count).Where(index => draws.Responses[index] <= level)];
        double[] byResponse = safe.Select(index => draws.Responses[index]).Ranks(), byDepth = safe.Select(index => doubts.Depth(draws.Point(index))).Ranks();
        return safe.Index().Select(sample => (sample.Item, Lead: (byResponse[sample.Index] - byDepth[sample.Index]) / safe.Length))
            .Where(sample => sample.Lead > 0.2).OrderByDescending(sample => sample.Lead).Take(3).Select(sample => draws.Point(sample.Item));
    }

    private void FollowHint(double[] hint, Doubts doubts, double logProbability)
    {
        if (!HasRoom) return;
        long start = run.ModelCalls;
        if (Walk(hint) is { } end && !IsKnown(end)
            && StandardNormal.LogTail(Math.Abs(end.Reliability)) - logProbability > Negligible && doubts.IsHeavy(end.Point()) && !Keep(end, logProbability))
        {
            double[][] inside = [.. SlabDepths.Select(depth => Gaussian.Slab(end, depth).Mean)];
            int failing = Array.FindIndex(run.Evaluate("Looking farther", model, inside), response => response > level);
            if (failing >= 0) Settle([.. Enumerable.Repeat(inside[failing], 4)], doubts);
        }

        calls += run.ModelCalls - start;
    }

    private void Settle(List<double[]> failures, Doubts doubts)
    {
        if (Relax(failures).Where(doubts.IsHeavy).ToArray() is { Length: >= 15 } settled)
        {
            Found.AddRange(Clustering.Of(WeightedPoints.Equal(settled, ConditionalChains.Independence)).Where(cluster => cluster.IsLeaf)
                .Select(cluster => Region.Around(cluster.Fit)));
        }
    }

    /// <summary>Keeps a design point if its half-space matters, and samples from there do fail, or else those from a thin slab of it.</summary>
    private bool Keep(DesignPoint point, double logProbability, DesignPoint[]? faces = null)
    {
        double logShare = (faces?.Sum(face => StandardNormal.LogTail(face.Reliability)) ?? StandardNormal.LogTail(Math.Abs(point.Reliability))) - logProbability;
        if (logShare < Negligible) return false;
        Gaussian? fit = Gaussian.Beyond(faces ?? [point]) is var beyond && Failures(beyond) >= 2 ? beyond
            : dimension > GaussianFit.FewDimensions ? null
            : SlabDepths.Select(depth => Gaussian.Slab(point, depth)).FirstOrDefault(slab => Failures(slab) >= 4);
        if (fit is null) return false;
        known.Add(point);
        Found.Add(Region.Around(fit, Math.Min(0.03, 0.5 * Math.Exp(logShare))));
        return true;

        int Failures(Gaussian trial) => new Draws(run, "Looking farther", model, new GaussianMixture((trial, 1)), run.NextStream())
            .Extend(12).Responses.Count(response => response > level);
    }

    /// <summary>Whether a failure lies outside all that a fit, and the regions found since, account for.</summary>
    private sealed class Doubts
    {
        private readonly GaussianMixture fit;
        private readonly List<Region> found;
        private readonly int fitted;
        private readonly double limit;

        public Doubts(GaussianMixture fit, WeightedPoints typical, List<Region> found)
        {
            (this.fit, this.found, fitted) = (fit, found, found.Count);
            Categorical picker = new(typical.Weights);
            double[] logWeights = [.. Enumerable.Range(0, 64).Select(pick => -fit.LogRatio(typical.Points[picker.Pick((pick + 0.5) / 64)]))];
            limit = logWeights.Median() + Math.Clamp(3 * logWeights.InterquartileRange(), 3.4, 7);
        }

        public bool IsHeavy(double[] point) => -fit.LogRatio(point) > limit && found.Skip(fitted).All(region => -region.Density.LogRatio(point) > limit - 2);

        /// <summary>
        /// How far a point lies beyond the nearest component, along that one's direction. Far out in many dimensions
        /// this still means something, where a density is swamped by the idle ones.
        /// </summary>
        public double Depth(double[] point) =>
            fit.Parts.Concat(found.Skip(fitted).Select(region => region.Density.Parts[0])).Select(part => part.Component.Mean)
            .Max(mean => TensorPrimitives.Norm<double>(mean) is var length and > 1 ? (TensorPrimitives.Dot<double>(point, mean) / length) - length + 0.7
            : double.NegativeInfinity);
    }
}
