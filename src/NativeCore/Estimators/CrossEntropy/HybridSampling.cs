using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators.CrossEntropy;

/// <summary>The hybrid methods' final average. It stops on the very sample at which the true model's would, so the two estimates can be equal.</summary>
internal static class HybridSampling
{
    /// <summary>Every sample's response and weight stays in memory.</summary>
    public const int MostSamples = 20_000_000;

    private const int Audits = 64;

    public static Estimate[] Estimate(Run run, IModel model, Draws draws, double[] levels, EstimateOptions options, Goal goal)
    {
        if (goal.Samples > MostSamples) throw new BadInputException("samples", $"The hybrid methods keep every sample in memory. Give at most {MostSamples:N0}.");
        HybridSamples samples = new(run, model, draws, options);
        var (tallies, used) = Count(samples, draws, levels, goal, model.BlockSize);
        try
        {
            for (int size = (int)(goal.Samples ?? Whole(4096)), corrected = 0; ;)
            {
                if (size > draws.Count) samples.Extend(size);
                (tallies, used) = Count(samples, draws, levels, goal, model.BlockSize);
                double completion = tallies.Completion(used);
                bool isEnough = completion >= 1 || size >= MostSamples || goal.Samples is not null;
                if (isEnough && corrected == size) break;

                // A surrogate that sees no failure in the first samples is put right before more are drawn on its word.
                if (isEnough || (corrected == 0 && draws.IsWeighted && double.IsNaN(tallies[0].RelativeError(used))))
                {
                    foreach (double level in levels) samples.Correct(level, Audits);
                    corrected = size;
                }
                else
                {
                    size = (int)Math.Min(MostSamples, Whole(size * Math.Min(8, 1.1 / completion)));
                }
            }
        }
        catch (RunInterruptedException)
        {
            return Array.ConvertAll(tallies.Conclude(used, null), estimate => estimate with { Warnings = [$"{run.Interruption} before the surrogate was corrected. This estimate is its own."] });
        }

        Estimate[] estimates = tallies.Conclude(used, used >= MostSamples ? Words.Of($"The hybrid methods' limit was reached") : null);
        return Array.ConvertAll(estimates, estimate => options.AsPublished
            ? estimate.Warn("The surrogate was not audited. If it is poor, this estimate is wrong and its error bar does not show it.")
            : estimate.Note(samples.Escapes > 0
                ? "An audit found the surrogate wrong far from the limit surface, so the band was widened. A better surrogate would save calls."
                : Words.Of($"The surrogate was right on all {samples.Audited} samples that were audited outside the corrected band.")));

        double Whole(double size) => Math.Ceiling(size / model.BlockSize) * model.BlockSize;
    }

    private static (LevelTallies, int) Count(HybridSamples samples, Draws draws, double[] levels, Goal goal, int block)
    {
        LevelTallies tallies = new(levels, goal, counting: !draws.IsWeighted);
        int used = 0;
        while (used < samples.Responses.Length && (used == 0 || used % block != 0 || tallies.Completion(used) < 1))
        {
            tallies.Add(samples.Responses[used], draws.LogWeights[used]);
            used++;
        }

        return (tallies, used);
    }
}
