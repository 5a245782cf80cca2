using NativeCore.Cli.Outside;

namespace NativeCore.Cli.Problems;

/// <summary>What the command line says in place of the file.</summary>
internal sealed record Overrides
{
    public int[] Cells { get; init; } = [];

    public double[] Thresholds { get; init; } = [];

    public OutsideModel? Outside { get; init; }
}

/// <summary>A question that a problem file asks.</summary>
internal abstract class Problem(Entry file)
{
    public Entry File => file;

    public string? Title { get; } = file["title"]?.Text();

    /// <summary>The files that this one names.</summary>
    public IEnumerable<string> OtherFiles => file["field"]?["measurements"] is { IsText: true } source ? [MeasurementFile.PathOf(source)] : [];

    public static Problem Read(Entry file, Overrides overrides) => file["variables"] is not null ? new GeneralProblem(file, overrides)
        : new MaterialProblem(file, overrides);

    /// <summary>The options of the file's estimate table.</summary>
    public virtual EstimateOptions Options()
    {
        EstimateOptions options = new() { HybridBand = file["surrogate"]?["delta"]?.Number() };
        return file["estimate"]?.Only("method", "error", "samples", "seed", "deviation", "level_samples", "level_share") is not { } table ? options
            : options with
            {
                Method = table["method"]?.Choice<Method>() ?? options.Method,
                RelativeError = table["error"]?.Number() ?? options.RelativeError,
                Samples = table["samples"]?.Whole(),
                Seed = table["seed"]?.Whole() ?? options.Seed,
                ProposalDeviation = table["deviation"]?.Number(),
                LevelSamples = table["level_samples"]?.Count(),
                LevelShare = table["level_share"]?.Number() ?? options.LevelShare,
            };
    }

    public abstract IReadOnlyList<Estimate> Solve(EstimateOptions options, CancellationToken cancellation);

    /// <summary>The problem as it was understood, a line for each part.</summary>
    public abstract IEnumerable<(string Part, string Text)> Describe();
}
