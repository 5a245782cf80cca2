using NativeCore.Cli.Expressions;

namespace NativeCore.Cli.Problems;

/// <summary>The tables of a material problem, read into the library's types.</summary>
internal sealed class MaterialProblem : Problem
{
    private static readonly string[] Coordinates = ["x", "y", "z"];

    private readonly double[] thresholds;
    private readonly double? probability;

    public MaterialProblem(Entry file, Overrides overrides)
        : base(file.Only("title", "domain", "field", "load", "boundary", "failure", "surrogate", "estimate", "variables"))
    {
        if (overrides.Outside is not null)
            throw file.Fault("An outside model computes g for a file with [variables], and this is a material. Drop --model-command or --model-url.");
        file["surrogate"]?.Only("delta");
        Grid grid = ReadGrid(file.Required("domain", "a [domain] table, or [variables]; `nativecore example` lists files to start from").Only("size", "cells"),
            overrides.Cells);
        Material material = new(grid, ReadField(file.Required("field", "a [field] table with a length"), grid),
            ReadLoad(file["load"], grid), ReadBoundary(file["boundary"]));
        Entry failure = file["failure"]
            ?? (overrides.Thresholds.Length > 0 ? Toml.Parse("", file.File) : file.Required("failure", "a [failure] table with a threshold"));
        failure.Only("measure", "threshold", "probability", "region");
        Peak = material.Peak(failure["measure"]?.Choice<Measure>() ?? Measure.Strain);
        if (failure["region"]?.Only("min", "max") is { } region) Peak = Peak.Within(ReadCorner(region, "min", grid), ReadCorner(region, "max", grid));
        if (failure["threshold"] is not null && failure["probability"] is { } both)
            throw both.Fault("A threshold is given too. Keep the one that you know, and the other is found.");
        probability = overrides.Thresholds.Length > 0 ? null : failure["probability"]?.Number();
        thresholds = overrides.Thresholds.Length > 0 || probability is not null ? overrides.Thresholds
            : failure.Required("threshold", "threshold = 32, say, or probability = 1e-6").Numbers();
    }

    public Peak Peak { get; }

    public override IReadOnlyList<Estimate> Solve(EstimateOptions options, CancellationToken cancellation) => probability is { } given
        ? [Failure.Threshold(Peak, given, options, cancellation)]
        : Failure.Probabilities(Peak, thresholds, options, cancellation);

    public override IEnumerable<(string, string)> Describe()
    {
        Material material = Peak.Material;
        Grid grid = material.Grid;
        Entry field = File["field"]!;
        yield return (grid.Dimensions switch { 1 => "Bar", 2 => "Membrane", _ => "Block" },
            $"size {string.Join(" x ", grid.Size)}, {string.Join(" x ", grid.Cells)} cells");
        yield return ("Field", $"{material.Field.Covariance}, sigma {material.Field.Sigma}, median {field["median"]?.Value ?? 1}"
            + (material.Field.Measurements.Length is var count and > 0 ? $", given {count} measurement(s)" : ""));
        yield return ("Load",
            string.Join(", ", material.Load.Points.Select(point => $"force {point.Force} at {point.At}").Prepend($"body {File["load"]?["body"]?.Value ?? 0}")));
        Side[] sides = material.Boundary.Sides[..(2 * grid.Dimensions)];
        yield return ("Sides", sides.Distinct().Count() == 1 ? $"all {sides[0]}"
            : string.Join(", ", sides.Select((side, index) => $"{Boundary.Names[index]} {side}")));
        yield return ("Failure", $"peak {Names.Of(Peak.Measure)} over the threshold"
            + (Peak.Region is var (min, max) ? $", between ({min.Describe(grid.Dimensions)}) and ({max.Describe(grid.Dimensions)})" : ""));
    }

    private static Grid ReadGrid(Entry domain, int[] cells)
    {
        double[] size = domain.Required("size", "size = [1.0, 1.0], say").Numbers();
        if (cells.Length == 0) cells = [.. domain.Required("cells", "cells = [50, 50], say").Items().Select(item => item.Count())];
        else if (cells.Length == 1) cells = [.. size.Select(_ => cells[0])];
        return new(size, domain["cells"]?.Value is long && cells.Length == 1 ? [.. size.Select(_ => cells[0])] : cells);
    }

    private static LognormalField ReadField(Entry field, Grid grid)
    {
        field.Only("covariance", "smoothness", "length", "sigma", "median", "measurements");
        double[] lengths = field.Required("length", "the correlation length, as in length = 0.2").Numbers();
        string family = field["covariance"]?.Choice("gaussian", "exponential", "matern") ?? "gaussian";
        if (family != "matern" && field["smoothness"] is { } stray)
            throw stray.Fault("""Only the matern covariance has a smoothness. Set covariance = "matern", or remove this.""");
        Covariance covariance = family switch
        {
            "gaussian" => Covariance.Gaussian(lengths),
            "exponential" => Covariance.Exponential(lengths),
            _ => Covariance.Matern(field.Required("smoothness", "smoothness = 1.5, say").Number(), lengths),
        };
        double sigma = field["sigma"]?.Number() ?? 1;
        Expression? median = field["median"]?.Expression(Coordinates[..grid.Dimensions]);
        LognormalField prior = median is { IsConstant: false } ? new(covariance, sigma, OfPosition(median)) : new(covariance, sigma, median?.Evaluate([]) ?? 1);
        if (field["measurements"] is not { } source) return prior;
        List<(Measurement Value, string Name)> rows = source.IsText ? MeasurementFile.Read(source, grid.Dimensions)
            : [.. source.Items().Select((row, index) => (ReadMeasurement(row, grid), $"row {index + 1} (line {row.Line})"))];
        return prior.GivenRows(rows.Select(row => row.Value), index => rows[index].Name);
    }

    private static Measurement ReadMeasurement(Entry row, Grid grid) => new(
        ReadPosition(row.Only("at", "stiffness", "error").Required("at", "its place, as in at = [0.2, 0.7]"), grid),
        row.Required("stiffness", "stiffness = 1.5, say").Number(),
        row["error"]?.Number() ?? 0);

    private static Load ReadLoad(Entry? table, Grid grid)
    {
        Expression? body = table?.Only("body", "points")["body"]?.Expression(Coordinates[..grid.Dimensions]);
        Load load = body is { IsConstant: false } ? Load.Body(OfPosition(body)) : Load.Uniform(body?.Evaluate([]) ?? 0);
        foreach (Entry point in table?["points"]?.Items() ?? [])
        {
            Entry at = point.Only("at", "force").Required("at", "at = [0.5], say");
            double[] place = at.Numbers();
            if (place.Length == 0 || (grid.Dimensions == 1 && place.Length > 1))
                throw at.Fault($"There are {place.Length} coordinates. Give one, along the bar.");
            Load force = Load.Point(place[0], point.Required("force", "force = 1.0, say").Number());

            // Checked one by one, so that a fault is reported on its own line.
            point.Build(() => grid.Dimensions > 1 ? null : new Material(grid, new(Covariance.Gaussian(1)), force));
            load = load.Plus(force);
        }

        return load;
    }

    private static Boundary ReadBoundary(Entry? table)
    {
        Side[] sides = Array.ConvertAll(Boundary.Names, name => table?.Only(Boundary.Names)[name] is { } side ? ReadSide(side) : Side.Fixed);
        return new() { Left = sides[0], Right = sides[1], Bottom = sides[2], Top = sides[3], Front = sides[4], Back = sides[5] };
    }

    private static Side ReadSide(Entry side)
    {
        if (side.IsText) return side.Choice("fixed", "free", "periodic") switch { "fixed" => Side.Fixed, "free" => Side.Free, _ => Side.Periodic };
        if (!side.IsTable || side.Only("traction", "displacement").Members.Count != 1)
            throw side.Fault("""A side is one thing. Give "fixed", "free", "periodic", { traction = 0.5 } or { displacement = 1.0 }.""");
        return side["traction"] is { } traction ? Side.Traction(traction.Number()) : Side.Displacement(side["displacement"]!.Number());
    }

    private static Position ReadCorner(Entry region, string key, Grid grid) =>
        ReadPosition(region.Required(key, "both corners, as in region = { min = [0.2, 0.2], max = [0.8, 0.8] }"), grid);

    private static Position ReadPosition(Entry entry, Grid grid)
    {
        double[] place = entry.Numbers();
        return place.Length == grid.Dimensions ? new(place[0], place.ElementAtOrDefault(1), place.ElementAtOrDefault(2))
            : throw entry.Fault($"There are {place.Length} coordinate(s) for {grid.Dimensions} axis(es). Give one for each.");
    }

    private static Func<Position, double> OfPosition(Expression expression) => at => expression.Evaluate([at.X, at.Y, at.Z]);
}
