using NativeCore.Estimators.Subset;
using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators.Mixtures;

/// <summary>The method `auto` for any model: find every failure region, fit a mixture to them, and estimate from fresh samples. docs/general.md describes it.</summary>
internal sealed class MixtureMethod(Run run, IModel model, double level)
{
    private const int MostPilots = 10;

    // Above this probability, tuning would cost more than it saves.
    private const double Common = 0.3;

    private readonly int dimension = model.Dimension;
    private readonly RegionSearch search = new(run, model, level);

    public static Outcome Estimate(Run run, IModel model, double[] levels, Goal goal)
    {
        MixtureMethod method = new(run, model, levels[0]);
        if (method.Explore() is not var (failures, undefined, logProbability)) return new(FailureSampling.Bound(run, model, levels, goal));
        GaussianMixture? mixture = null;
        if (logProbability < Math.Log(Common)) (mixture, failures) = method.Fit(failures, undefined, logProbability);
        return new(FailureSampling.Estimate(run, model, mixture, levels, goal), failures);
    }

    /// <summary>Typical failures and a rough probability, by subset simulation; from a widened prior if g shows no way. Null if no failure is found.</summary>
    private (WeightedPoints Failures, WeightedPoints Undefined, double LogProbability)? Explore()
    {
        foreach (double scale in (double[])[1, 3, 9])
        {
            SubsetLevels climb = SubsetLevels.Climb(run, model, level, Math.Min(400 + (4 * dimension), 2000), scale);
            if (climb.Failures.Points.Length == 0)
            {
                if (climb.UndefinedShare == 1) return null;
                continue;
            }

            if (scale == 1) return (climb.Failures, climb.Undefined, climb.LogProbability);
            double[][] seeds = [.. climb.Failures.Points.Distinct().Take(32)];
            double reliability = scale * Math.Max(1, StandardNormal.InverseLogTail(climb.LogProbability));
            return (WeightedPoints.Equal(search.Relax(seeds), ConditionalChains.Independence), WeightedPoints.Of([]), StandardNormal.LogTail(reliability));
        }

        return null;
    }

    private (GaussianMixture, WeightedPoints) Fit(WeightedPoints failures, WeightedPoints undefined, double logProbability)
    {
        FailurePool pool = new(level);
        IEnumerable<double[]> suspects = failures.Points.Distinct().Concat(FarFailures(logProbability));
        double spread = double.PositiveInfinity, lastSpread = spread;
        for (int pilot = 0; ; pilot++)
        {
            WeightedPoints steady = failures.Truncated();
            GaussianMixture fit = Region.Fitted([.. Clustering.Of(steady).Select(cluster => Region.Around(cluster.Fit)), .. search.Found], steady);
            List<Region> news = search.Explain(suspects, fit, logProbability);
            GaussianMixture mixture = Guarded(GaussianMixture.Blend(news.Select(region => (region.Density, Math.Max(0.4 / news.Count, region.Floor))).Append((fit, 1))), undefined, logProbability);
            if (pilot == MostPilots || (news.Count == 0 && (spread < 1.5 || (pilot > 2 && spread > 0.7 * lastSpread && spread < 30)))) return (mixture, failures);

            Draws draws = new Draws(run, "Pilot", model, mixture, run.NextStream()).Extend(Math.Min(500 + (8 * dimension) + (10 * search.Found.Count), Math.Clamp(20_000_000 / dimension, 200, 6000)));
            pool.Add(mixture, draws);
            (lastSpread, spread) = (spread, Variance(draws));
            if (double.IsFinite(pool.LogProbability)) (failures, logProbability) = (pool.Failures, pool.LogProbability);
            if (pool.LogUndefined > logProbability - 9) undefined = pool.Undefined;
            suspects = failures.Points;
        }
    }

    /// <summary>Failures of a prior so wide that any half-space as likely as the known failures holds a tenth of it. These owe nothing to the slope of g.</summary>
    private IEnumerable<double[]> FarFailures(double logProbability)
    {
        double reliability = StandardNormal.InverseLogTail(logProbability);
        Draws draws = new Draws(run, "Looking farther", model, new GaussianMixture((Gaussian.Round(dimension, Math.Max(1.5, reliability / 1.3)), 1)), run.NextStream())
            .Extend(Math.Min(200 + (4 * dimension), 2000));
        return [.. Enumerable.Range(0, draws.Count).Where(index => draws.Responses[index] > level).Select(draws.Point)];
    }

    /// <summary>Adds the prior, which bounds every weight; a widened prior, which may stumble on a region that was missed; and where the model has no answer.</summary>
    private GaussianMixture Guarded(GaussianMixture fit, WeightedPoints undefined, double logProbability) => GaussianMixture.Blend([
        (fit, 0.93),
        (new((Gaussian.Round(dimension), 0.3), (Gaussian.Reaching(dimension, StandardNormal.InverseLogTail(logProbability)), 0.7)), 0.07),
        .. undefined.Points.Length == 0 ? [] : Clustering.Of(undefined.Truncated()).Select(cluster => (Region.Around(cluster.Fit).Density, 0.15 * cluster.Mass))]);

    /// <summary>The squared relative error of one sample.</summary>
    private double Variance(Draws draws)
    {
        Tally tally = new();
        foreach (var (response, logWeight) in draws.Responses.Zip(draws.LogWeights)) tally.Add(response > level ? logWeight : double.NegativeInfinity);
        return tally.Count == 0 ? double.PositiveInfinity : (draws.Count / tally.EffectiveCount) - 1;
    }
}
