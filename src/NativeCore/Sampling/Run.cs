using System.Diagnostics;
using NativeCore.Numerics;

namespace NativeCore.Sampling;

/// <summary>What the stages of one estimate share: the seed, the workers, the clock and the count of model calls.</summary>
internal sealed class Run(long seed, int workers, TimeSpan? timeLimit = null, IProgress<EstimateProgress>? progress = null,
    CancellationToken cancellation = default)
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(100);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly TimeSpan? end = timeLimit;
    private TimeSpan? deadline = timeLimit;
    private TimeSpan stageStart;
    private TimeSpan nextReport;
    private ulong streams;

    public int Workers => workers;

    public UndefinedCalls Undefined { get; } = new();

    public long ModelCalls { get; private set; }

    /// <summary>Why the run must stop now, as the start of a sentence; null while it may go on.</summary>
    public string? Interruption => cancellation.IsCancellationRequested ? "The run was cancelled"
        : clock.Elapsed >= deadline ? "The time limit was reached" : null;

    /// <summary>Random numbers that no earlier stage has used.</summary>
    public RandomStream NextStream() => new((ulong)seed, ++streams);

    /// <summary>Gives the next of several parts an equal share of the time that is left.</summary>
    public void ShareTime(int partsLeft) => deadline = clock.Elapsed + ((end - clock.Elapsed) / partsLeft);

    /// <summary>Runs a stage whose samples count even if it is interrupted. True if it was not.</summary>
    public bool Sample(Stage stage)
    {
        stageStart = clock.Elapsed;
        bool finished = SamplingLoop.Execute(stage, this);
        ModelCalls += stage.ModelCalls;
        return finished;
    }

    /// <summary>Runs a stage that is of no use unless it is whole.</summary>
    /// <exception cref="RunInterruptedException">It was not.</exception>
    public void Tune(Stage stage)
    {
        if (!Sample(stage)) throw new RunInterruptedException();
    }

    /// <summary>The model's responses at given points.</summary>
    public double[] Evaluate(string purpose, IModel model, int count, Action<int, Span<double>> writePoint)
    {
        PerWorker<double[]> points = new(workers, () => new double[model.BlockSize * model.Dimension]);

        // A few calls of a slow model must still spread over the workers. Lanes cost the same full or empty.
        int size = Math.Min(model.BlockSize, model is ISiteModel ? 16 * (1 + (count / 256)) : 1 + (count / 64));
        Tabulation table = new(purpose, count, size, 1, 1, (worker, first, responses) =>
        {
            Span<double> block = points[worker].AsSpan(0, responses.Length * model.Dimension);
            for (int index = 0; index < responses.Length; index++) writePoint(first + index, block.Slice(index * model.Dimension, model.Dimension));
            model.Evaluate(worker, block, responses);
        });
        Tune(table);
        Undefined.AddAll(table.Records, index =>
        {
            double[] point = new double[model.Dimension];
            writePoint(index, point);
            return point;
        });
        return table.Records;
    }

    public double[] Evaluate(string purpose, IModel model, IReadOnlyList<double[]> points) =>
        Evaluate(purpose, model, points.Count, (index, point) => points[index].CopyTo(point));

    public void Report(Stage stage, bool finished)
    {
        TimeSpan now = clock.Elapsed;
        if (progress is null || (now < nextReport && !finished)) return;
        nextReport = now + ReportInterval;
        double done = finished ? 1 : stage.Completion;
        double secondsLeft = Math.Min((now - stageStart).TotalSeconds * ((1 / done) - 1), (deadline - now)?.TotalSeconds ?? double.MaxValue);
        var (_, logProbability, error) = stage.Standing;
        progress.Report(new EstimateProgress
        {
            Stage = stage.Name,
            Completion = done,
            Samples = stage.Samples,
            Probability = double.IsNaN(logProbability) ? null : Math.Exp(Math.Min(0, logProbability)),
            RelativeError = double.IsFinite(error) ? error : null,
            Remaining = secondsLeft < TimeSpan.MaxValue.TotalSeconds / 2 ? TimeSpan.FromSeconds(Math.Max(0, secondsLeft)) : null,
        });
    }
}

/// <summary>Unwinds an estimator whose tuning was cut short, to where it reports that there is no estimate.</summary>
internal sealed class RunInterruptedException : Exception;
