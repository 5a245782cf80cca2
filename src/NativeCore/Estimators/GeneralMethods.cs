using NativeCore.Estimators.CrossEntropy;
using NativeCore.Estimators.DesignPoints;
using NativeCore.Estimators.Mixtures;
using NativeCore.Estimators.Subset;
using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators;

/// <summary>The methods that need nothing of a model but its responses.</summary>
internal static class GeneralMethods
{
    public static Outcome Estimate(Run run, IModel model, Func<IModel> createSurrogate, double[] levels, EstimateOptions options, Goal goal) =>
        options.Method switch
        {
            Method.Auto => MixtureMethod.Estimate(run, model, levels, goal),
            Method.MonteCarlo => new(FailureSampling.Estimate(run, model, null, levels, goal)),
            Method.CrossEntropy => CrossEntropyLevels.Estimate(run, model, levels, options, goal),
            Method.Hybrid => CrossEntropyLevels.Estimate(run, model, levels, options, goal, createSurrogate),
            Method.HybridMonteCarlo => new(HybridSampling.Estimate(
                run, model, new(run, "Sampling", stream: run.NextStream(), model: createSurrogate(), proposal: null, isSurrogate: true),
                    levels, options, goal)),
            Method.Subset => CheckedSubset(run, model, levels, options, goal),
            Method.Form => FirstOrder.Estimate(run, model, levels),
            _ => throw new BadInputException("method", $"This method needs a random material, and the problem is a general limit state. Use auto."),
        };

    /// <summary>Subset simulation follows the slope of g, and so misses a mode that is stated in larger units. The mixture's search does not.</summary>
    private static Outcome CheckedSubset(Run run, IModel model, double[] levels, EstimateOptions options, Goal goal)
    {
        Estimate? other = model is ISiteModel ? null : MixtureMethod.Glance(run, model, levels[0]);
        Outcome outcome = Splitting.Estimate(run, model, levels, goal, options.LevelSamples);
        Estimate own = outcome.Estimates[0];
        if (other is not null && other.LogProbability - own.LogProbability > 0.05 + (4 * double.Hypot(own.RelativeError, other.RelativeError)))
        {
            outcome.Estimates[0] = own.Warn(
                $"A short run of the method auto gives {Words.Probability(other.LogProbability)}, so the subsets seem to have missed a way to fail. Use auto.");
        }

        return outcome;
    }
}
