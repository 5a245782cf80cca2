using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NativeCore.Mkl;

namespace NativeCore.Numerics;

/// <summary>What <see cref="Dense"/> does, for machines without MKL.</summary>
internal static class ManagedDense
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Multiply<T>(int rows, int inner, int columns, ReadOnlySpan<T> left, ReadOnlySpan<T> right, Span<T> product)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Dense.CheckProduct(rows, inner, columns, left, right, product);
        int width = Vector<T>.Count, vectorised = columns - (columns % width);
        fixed (T* a = left, b = right, c = product)
        {
            for (int row = 0; row < rows; row += 4)
            {
                // Past the last row, the tile repeats it.
                nint r0 = row, r1 = Math.Min(row + 1, rows - 1), r2 = Math.Min(row + 2, rows - 1), r3 = Math.Min(row + 3, rows - 1);
                T* a0 = a + (r0 * inner), a1 = a + (r1 * inner), a2 = a + (r2 * inner), a3 = a + (r3 * inner);
                for (int column = 0; column < vectorised; column += width)
                {
                    Vector<T> s0 = default, s1 = default, s2 = default, s3 = default;
                    T* source = b + column;
                    for (nint k = 0; k < inner; k++, source += columns)
                    {
                        Vector<T> factor = Vector.Load(source);
                        s0 += factor * a0[k];
                        s1 += factor * a1[k];
                        s2 += factor * a2[k];
                        s3 += factor * a3[k];
                    }

                    s0.Store(c + (r0 * columns) + column);
                    s1.Store(c + (r1 * columns) + column);
                    s2.Store(c + (r2 * columns) + column);
                    s3.Store(c + (r3 * columns) + column);
                }
            }

            for (nint row = 0; row < rows; row++)
            {
                for (int column = vectorised; column < columns; column++)
                {
                    T sum = T.Zero;
                    for (nint k = 0; k < inner; k++) sum += a[(row * inner) + k] * b[(k * columns) + column];
                    c[(row * columns) + column] = sum;
                }
            }
        }
    }

    public static int PivotedCholesky(Span<double> symmetric, double tolerance, Span<int> pivots)
    {
        int order = pivots.Length;
        ArgumentOutOfRangeException.ThrowIfNotEqual(symmetric.Length, (long)order * order);
        double[] original = symmetric.ToArray(), remainder = new double[order];
        for (int row = 0; row < order; row++) (pivots[row], remainder[row]) = (row, original[(row * order) + row]);

        for (int rank = 0; rank < order; rank++)
        {
            int best = rank + TensorPrimitives.IndexOfMax<double>(remainder.AsSpan(rank));
            if (remainder[best] <= tolerance) return rank;
            (pivots[rank], pivots[best]) = (pivots[best], pivots[rank]);
            (remainder[rank], remainder[best]) = (remainder[best], remainder[rank]);
            Span<double> pivotRow = symmetric.Slice(rank * order, rank), bestRow = symmetric.Slice(best * order, rank);
            for (int column = 0; column < rank; column++) (pivotRow[column], bestRow[column]) = (bestRow[column], pivotRow[column]);

            double diagonal = symmetric[(rank * order) + rank] = Math.Sqrt(remainder[rank]);
            for (int row = rank + 1; row < order; row++)
            {
                double explained = TensorPrimitives.Dot<double>(symmetric.Slice(row * order, rank), pivotRow);
                double entry = symmetric[(row * order) + rank] = (original[(pivots[rank] * order) + pivots[row]] - explained) / diagonal;
                remainder[row] -= entry * entry;
            }
        }

        return order;
    }
}
