using NativeCore.Numerics;

namespace NativeCore.Fields;

/// <summary>The unit-variance field ξ as a linear function of standard normals: a product of one factor for each axis.</summary>
internal sealed class GaussianField
{
    private const int FewestCandidates = 65;

    private readonly AxisFactor[] axes;

    /// <param name="kernels">What factors the matrices.</param>
    /// <param name="covariance">The covariance.</param>
    /// <param name="size">The box.</param>
    /// <param name="isPeriodic">Which axes wrap around.</param>
    /// <param name="finest">The places at which the field must be right.</param>
    public GaussianField(Kernels kernels, Covariance covariance, IReadOnlyList<double> size, Func<int, bool> isPeriodic, Lattice finest)
    {
        axes = new AxisFactor[size.Count];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            int count = CandidateCount(covariance, size, axis, finest[axis].Length);
            double[] candidates = count == finest[axis].Length ? finest[axis].ToArray() : Lattice.Spanning([size[axis]], _ => count - 1)[0].ToArray();
            axes[axis] = new(kernels, covariance.AlongAxis(axis, isPeriodic(axis) ? size[axis] : null), candidates);
        }

        Dimension = axes.Aggregate(1, (product, axis) => product * axis.Rank);
    }

    /// <summary>How many normals make one field.</summary>
    public int Dimension { get; }

    /// <summary>A bound on an axis's rank that is known before any work is done.</summary>
    public static double RankBound(Covariance covariance, IReadOnlyList<double> size, int axis, int places) =>
        Math.Min(CandidateCount(covariance, size, axis, places), 12 + (4 * size[axis] / covariance.Length(axis)));

    public FieldFactor On(Lattice lattice) => new(lattice, [.. axes.Select((axis, index) => axis.Rows(lattice[index]))]);

    /// <summary>The shortest normals whose field is 1 everywhere; null if the factor cannot come close enough.</summary>
    public double[]? Uniform()
    {
        double[] normals = [1];
        foreach (AxisFactor axis in axes)
        {
            if (axis.Uniform() is not { } along) return null;
            normals = [.. along.SelectMany(outer => normals.Select(inner => outer * inner))];
        }

        return normals;
    }

    // The candidates depend on the grid only where it is too coarse to resolve the field.
    private static int CandidateCount(Covariance covariance, IReadOnlyList<double> size, int axis, int places)
    {
        double lengths = size[axis] / covariance.Length(axis);
        double count = Math.Max(FewestCandidates, Math.Ceiling(AxisFactor.CandidatesPerLength * lengths) + 1);
        if (count > FewestCandidates && places < count / 2) count = places;
        if (count <= AxisFactor.MostCandidates) return (int)count;
        return places <= AxisFactor.MostCandidates ? places : throw new BadInputException("length",
            $"An axis spans {lengths:G4} correlation lengths, past the limit of 512. Model a smaller piece, or use a longer length.");
    }
}
