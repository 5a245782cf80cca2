using NativeCore.Cli.Problems;

namespace NativeCore.Cli.Output;

/// <summary>All that a run has to say.</summary>
internal sealed record Result(Problem Problem, EstimateOptions Options, IReadOnlyList<Estimate> Estimates, double Seconds)
{
    public IReadOnlyList<Estimate> Curve { get; init; } = [];

    public Method CurveMethod { get; init; }

    /// <summary>The estimate at the largest threshold, which pictures and details are about.</summary>
    public Estimate Rarest => Estimates.MaxBy(estimate => estimate.Threshold ?? 0)!;

    public TailFit? TailFit => NativeCore.TailFit.Of(Estimates);

    public Backend Backend => Estimates[0].Backend;

    public int Dimensions => (Problem as MaterialProblem)?.Peak.Material.Grid.Dimensions ?? 0;

    public string Computation =>
        $"{Names.Of(Options.Method)}, seed {Options.Seed}, {(Backend.Ranks > 1 ? $"{Backend.Ranks} ranks of " : "")}{Backend.Threads} thread(s), "
        + $"{(Backend.Solver is { } solver ? $"solver {solver}, {(Backend.Mkl is { } mkl ? $"MKL {mkl}" : "managed kernels")}, " : "")}{Seconds:0.00} s";

    /// <summary>Each distinct remark once, with its thresholds unless it holds for all.</summary>
    public IEnumerable<string> Remarks(Func<Estimate, IEnumerable<string>> of) =>
        Estimates.SelectMany(estimate => of(estimate).Select(text => (estimate.Threshold, Text: text))).GroupBy(remark => remark.Text).Select(same =>
            same.Count() >= Estimates.Count ? same.Key : $"At threshold {string.Join(", ", same.Select(remark => $"{remark.Threshold:G6}"))}: {same.Key}");
}
