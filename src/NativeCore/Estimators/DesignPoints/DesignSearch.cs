using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators.DesignPoints;

/// <summary>
/// Finds a design point at every site that matters: from the model's seeds, then outward from each site that is nearly as likely as the best.
/// </summary>
internal sealed class DesignSearch(Run run, ISiteModel model, double level)
{
    private const string Purpose = "Finding design points";
    private const int MostSteps = 40;
    private const double Tolerance = 0.25;

    // In logs of probability below the best site's: where the search stops spreading, and where it gives a site up.
    private const double Spreading = 5;
    private const double Hopeless = 14;

    private readonly PerWorker<double[]> points = new(run.Workers, () => new double[16 * model.Dimension]);
    private double[] gradients = [];

    /// <summary>The most design points: each costs every sample a dot product.</summary>
    public int Capacity => (int)Math.Clamp(3e7 / model.Dimension, 64, 2048);

    /// <summary>The share of the sites, weighed by their chances, that the last search had no room for.</summary>
    public double LeftOut { get; private set; }

    /// <summary>Roughly how many deviations out failure lies; null if the response has no gradient.</summary>
    public double? Reliability()
    {
        Walk[] walk = [new(ISiteModel.Peak, Start(), Tolerance)];
        while (walk[0] is { Steps: < 6, HasArrived: false, IsLost: false }) Advance(walk);
        return walk[0].Tangent?.Reliability;
    }

    /// <summary>The design points, likeliest first.</summary>
    public List<DesignPoint> Find(double reliability)
    {
        double[] start = Start();
        int[] seeds = [.. model.Seeds(reliability)];
        HashSet<int> tried = [.. seeds.Where((_, index) => index * 2L * Capacity / seeds.Length != (index + 1) * 2L * Capacity / seeds.Length)];
        Dictionary<int, double> untried = [];
        List<Walk> open = [.. tried.Order().Select(site => new Walk(site, [.. start], Tolerance))], resting = [];
        List<DesignPoint> found = [];
        double best = double.NegativeInfinity;
        while (open.Count > 0)
        {
            Advance(open);
            foreach (Walk walk in open.Where(walk => walk.Tangent is not null && (walk.HasArrived || (walk.Steps == MostSteps && walk.IsNearSurface))))
            {
                found.Add(walk.Tangent!);
                resting.Add(walk);
                best = Math.Max(best, LogChance(walk));
            }

            open.RemoveAll(walk => walk.IsLost || walk.HasArrived || walk.Steps == MostSteps || (walk.Steps >= 6 && LogChance(walk) < best - Hopeless));

            // Spreading waits for most seeds, so that it starts from the best of them.
            if (open.Exists(walk => walk.Steps < 8) && found.Count < open.Count) continue;
            foreach (Walk walk in resting.Where(walk => LogChance(walk) > best - Spreading).OrderByDescending(LogChance))
            {
                int[] neighbours = [.. model.Neighbours(walk.Site, reliability).Where(site => !tried.Contains(site))];
                if (tried.Count >= 2 * Capacity)
                {
                    foreach (int site in neighbours) untried.TryAdd(site, LogChance(walk));
                    continue;
                }

                open.AddRange(neighbours.Where(tried.Add).Select(site => new Walk(site, walk.Tangent!.Point(), Tolerance)));
            }

            resting.Clear();
        }

        List<DesignPoint> kept =
            [.. found.Where(point => StandardNormal.LogTail(point.Reliability) > best - Hopeless).OrderBy(point => point.Reliability).Take(Capacity * 3 / 4)];
        LeftOut = 1 - (Mass(kept) / (Mass(found) + untried.Values.Sum(chance => Math.Exp(chance - best))));
        return kept;

        double Mass(List<DesignPoint> points) => points.Sum(point => Math.Exp(StandardNormal.LogTail(point.Reliability) - best));
    }

    /// <summary>One step of each walk, side by side in the model's lanes.</summary>
    public void Advance(IReadOnlyList<Walk> walks)
    {
        // In slices, so that the gradients of a large field never all exist at once.
        int dimension = model.Dimension, slice = Math.Max(16 * 4, 2_000_000 / dimension / 16 * 16), length = Math.Min(slice, walks.Count) * (dimension + 1);
        if (gradients.Length < length) gradients = new double[length];
        for (int offset = 0; offset < walks.Count; offset += slice)
        {
            int from = offset;
            Tabulation table = new(Purpose, Math.Min(slice, walks.Count - from), 16, dimension + 1, 2, Identify, (worker, first, records) =>
            {
                int count = records.Length / (dimension + 1);
                Span<int> sites = stackalloc int[count];
                for (int index = 0; index < count; index++)
                {
                    walks[from + first + index].Point.CopyTo(points[worker], index * dimension);
                    sites[index] = walks[from + first + index].Site;
                }

                model.Evaluate(worker, points[worker].AsSpan(0, count * dimension), sites, records[..count], records[count..]);
            })
            { Records = gradients };
            run.Tune(table);
            for (int index = 0, total = (int)table.Samples; index < total; index++)
            {
                int lane = index % 16, count = Math.Min(16, total - (index - lane));
                ReadOnlySpan<double> block = table.Records.AsSpan((index - lane) * (dimension + 1));
                walks[from + index].Step(block[lane] - level, block.Slice(count + (lane * dimension), dimension));
            }

            void Identify(Digest digest)
            {
                foreach (Walk walk in walks.Skip(from).Take(slice)) digest.Add(walk.Point).Add(walk.Site, model.Identity);
            }
        }
    }

    private static double LogChance(Walk walk) => StandardNormal.LogTail(walk.Tangent!.Reliability);

    // A little off the origin, where symmetry makes some sites' response vanish.
    private double[] Start()
    {
        double[] start = new double[model.Dimension];
        run.NextStream().Normals(0, start);
        return Array.ConvertAll(start, normal => 0.02 * normal);
    }
}
