using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using NativeCore.Numerics;

namespace NativeCore.Fields;

/// <summary>
/// A low-rank factor of the correlation along one axis, by pivoted Cholesky. The pivots' rows extend it to any place,
/// so the same normals give the same field on every grid.
/// </summary>
internal sealed class AxisFactor
{
    /// <summary>The largest variance left out at any place.</summary>
    public const double Tolerance = 1e-10;

    /// <summary>The most places that pivots are chosen from: the matrix over them is dense.</summary>
    public const int MostCandidates = 4100;

    /// <summary>The rank is below 4 for each correlation length, so the pivots have room to choose.</summary>
    public const int CandidatesPerLength = 8;

    private readonly Func<double, double> correlation;
    private readonly double[] candidates;
    private readonly double[] pivots;
    private readonly double[][] triangle;

    public AxisFactor(Kernels kernels, Func<double, double> correlation, double[] candidates)
    {
        (this.correlation, this.candidates) = (correlation, candidates);
        int order = candidates.Length;
        AlignedBuffer<double> buffer = new(order * order);
        Span<double> matrix = buffer.Span;
        for (int row = 0; row < order; row++)
        {
            for (int column = 0; column <= row; column++)
                matrix[(row * order) + column] = matrix[(column * order) + row] = Correlation(candidates[row], candidates[column]);
        }

        int[] chosen = new int[order];
        int rank = kernels.PivotedCholesky(matrix, Tolerance, chosen);
        pivots = [.. chosen.Take(rank).Select(index => candidates[index])];
        triangle = [.. Enumerable.Range(0, rank).Select(row => buffer.Span.Slice(row * order, row + 1).ToArray())];
    }

    public int Rank => pivots.Length;

    /// <summary>The factor's rows for some places, one after another.</summary>
    public double[] Rows(ReadOnlySpan<double> places)
    {
        double[] rows = new double[checked(places.Length * Rank)];
        for (int place = 0; place < places.Length; place++)
        {
            Span<double> row = rows.AsSpan(place * Rank, Rank);
            for (int k = 0; k < Rank; k++)
                row[k] = (Correlation(places[place], pivots[k]) - TensorPrimitives.Dot<double>(row[..k], triangle[k].AsSpan(0, k))) / triangle[k][k];

            // Entries that far down would be subnormal in single precision, which is slow.
            foreach (ref double entry in row) entry = Math.Abs(entry) < 1e-14 ? 0 : entry;
        }

        return rows;
    }

    /// <summary>The shortest normals whose field is 1 to 3e-5 along the whole axis, by least squares that are damped as much as that allows.</summary>
    public double[]? Uniform()
    {
        Matrix<double> rows = Matrix<double>.Build.Dense(Rank, candidates.Length, Rows(candidates));
        Matrix<double> gram = rows.TransposeAndMultiply(rows);
        Vector<double> sums = rows.RowSums();
        for (double damping = 1e-3; damping > 1e-11; damping /= 4)
        {
            Vector<double> normals = (gram + Matrix<double>.Build.DenseDiagonal(Rank, damping)).Cholesky().Solve(sums);
            if ((rows.TransposeThisAndMultiply(normals) - 1).InfinityNorm() <= 3e-5) return normals.ToArray();
        }

        return null;
    }

    private double Correlation(double from, double to) => correlation(from - to) is var value && value > 1e-30 ? value : 0;
}
