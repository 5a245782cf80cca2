using System.Numerics.Tensors;
using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators.DesignPoints;

/// <summary>A trial run of a mixture. Only responses and weights are kept: any sample can be drawn again from its index.</summary>
internal sealed class Pilot
{
    private readonly RandomStream stream;
    private readonly Verdict verdict;
    private readonly double[] excesses, logWeights;

    public Pilot(Run run, ISiteModel model, DesignMixture mixture, Verdict verdict, double level, int count)
    {
        (Mixture, this.verdict, stream) = (mixture, verdict, run.NextStream());
        int block = model.BlockSize;
        PerWorker<double[]> samples = new(run.Workers, () => new double[block * model.Dimension]);
        Tabulation table = new("Pilot", count, block, 2, 1, (worker, first, records) =>
        {
            int size = records.Length / 2;
            Span<double> drawn = samples[worker].AsSpan(0, size * model.Dimension);
            Proposals.Draw(mixture, stream, worker, first, drawn, records[size..]);
            model.Evaluate(worker, drawn, records[..size]);
        });
        run.Tune(table);
        (excesses, logWeights) = (table.Column(0), table.Column(1));
        foreach (ref double excess in excesses.AsSpan()) excess = double.IsNaN(excess) ? double.NegativeInfinity : excess - level;
        (Values, LogProbability) = Normalised(verdict.LogChance);
        Spread = Math.Sqrt(Math.Max(0, (TensorPrimitives.SumOfSquares<double>(Values) / count) - 1));
    }

    public DesignMixture Mixture { get; }

    public double LogProbability { get; }

    /// <summary>Each sample's contribution, over the mean of all.</summary>
    public double[] Values { get; }

    /// <summary>The relative error of one sample.</summary>
    public double Spread { get; }

    /// <summary>How fast the log probability falls as the level rises.</summary>
    public double Slope => Math.Exp(Normalised(verdict.LogDensity).LogMean - LogProbability);

    public double LogWeight(int index) => logWeights[index];

    public void Redraw(int worker, int index, Span<double> sample)
    {
        stream.Normals((long)index * sample.Length, sample);
        Mixture.Transform(worker, stream.Uniform(index), sample);
    }

    /// <summary>A sample, moved along the scaling direction onto the limit surface where there is such a direction.</summary>
    public double[] OnSurface(int index)
    {
        double[] sample = new double[Mixture.Dimension];
        Redraw(0, index, sample);
        if (verdict.Scaling is var (direction, rate)) TensorPrimitives.MultiplyAdd(direction, -excesses[index] / rate, sample, sample);
        return sample;
    }

    /// <summary>Points of equal weight on the limit surface, by systematic resampling; none if no sample came near it.</summary>
    public double[][] Surface(int count)
    {
        var (densities, logMean) = Normalised(verdict.LogDensity);
        Categorical picker = new(densities);
        return double.IsFinite(logMean) ? [.. Enumerable.Range(0, count).Select(point => OnSurface(picker.Pick((point + 0.5) / count)))] : [];
    }

    private (double[] Values, double LogMean) Normalised(Func<double, double> logValue)
    {
        double[] logs = [.. excesses.Zip(logWeights, (excess, weight) => weight + logValue(excess))];
        double logMean = LogSpace.Sum(logs) - Math.Log(logs.Length);
        return (Array.ConvertAll(logs, log => double.IsFinite(logMean) ? Math.Exp(log - logMean) : 0), logMean);
    }
}
