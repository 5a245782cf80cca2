using NativeCore.Numerics;

namespace NativeCore.Sampling;

/// <summary>The final stage of an estimator: draws from a proposal, or from the prior, and weighs the failures at each level.</summary>
internal sealed class FailureSampling : Stage
{
    private readonly IModel model;
    private readonly IProposal? proposal;
    private readonly double[] levels;
    private readonly Goal goal;
    private readonly RandomStream stream;
    private readonly FailureTally[] tallies;
    private readonly PerWorker<double[]> samples;

    private FailureSampling(Run run, IModel model, IProposal? proposal, double[] levels, Goal goal)
        : base("Sampling", goal.SampleLimit, model.BlockSize, 2)
    {
        (this.model, this.proposal, this.levels, this.goal) = (model, proposal, levels, goal);
        stream = run.NextStream();
        tallies = Array.ConvertAll(levels, _ => new FailureTally(counting: proposal is null));
        samples = new(run.Workers, () => new double[model.BlockSize * model.Dimension]);
    }

    public override double Completion => goal.Completion(Samples, Slowest.RelativeError(Samples));

    public override (double, double) Standing => (Slowest.LogProbability(Samples), Slowest.RelativeError(Samples));

    private FailureTally Slowest
    {
        get
        {
            FailureTally slowest = tallies[0];
            foreach (FailureTally tally in tallies)
            {
                if (goal.Completion(Samples, tally.RelativeError(Samples)) < goal.Completion(Samples, slowest.RelativeError(Samples))) slowest = tally;
            }

            return slowest;
        }
    }

    /// <summary>One estimate for each level, all from the same samples.</summary>
    public static Estimate[] Estimate(Run run, IModel model, IProposal? proposal, double[] levels, Goal goal)
    {
        FailureSampling stage = new(run, model, proposal, levels, goal);
        string? interruption = run.Sample(stage) ? null : run.Interruption;
        if (stage.Samples == 0) throw new RunInterruptedException();
        return Array.ConvertAll(stage.tallies, tally =>
            tally.Conclude(stage.Samples).Warn(goal.Shortfall(stage.Samples, tally.RelativeError(stage.Samples), interruption)));
    }

    // A block's records are its responses, then its log weights.
    public override void Draw(int worker, long first, Span<double> records)
    {
        int count = records.Length / 2, dimension = model.Dimension;
        Span<double> block = samples[worker].AsSpan(0, count * dimension), responses = records[..count], logWeights = records[count..];
        Proposals.Draw(proposal, stream, worker, first, block, logWeights);
        model.Evaluate(worker, block, responses);
    }

    protected override long Absorb(long first, ReadOnlySpan<double> records)
    {
        int count = records.Length / 2;
        for (int index = 0; index < count; index++)
        {
            double response = records[index], logWeight = records[count + index];
            for (int level = 0; level < levels.Length; level++)
            {
                if (response > levels[level]) tallies[level].AddFailure(logWeight);
                else if (double.IsNaN(response)) tallies[level].AddUndefined(logWeight);
            }
        }

        return count;
    }
}
