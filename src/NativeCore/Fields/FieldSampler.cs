using System.Numerics;
using System.Runtime.CompilerServices;
using NativeCore.Numerics;

namespace NativeCore.Fields;

/// <summary>
/// One worker's buffers for making a batch of fields by a matrix product along each axis.
/// The batch's samples lie side by side at every point, which is the layout that lanes need.
/// </summary>
internal sealed class FieldSampler<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Kernels kernels;
    private readonly int batch;
    private readonly AxisProduct[] products;

    /// <param name="kernels">What multiplies.</param>
    /// <param name="factor">The field on its lattice.</param>
    /// <param name="batch">The samples side by side.</param>
    /// <param name="scale">The field's standard deviation.</param>
    public FieldSampler(Kernels kernels, FieldFactor factor, int batch, double scale)
    {
        (this.kernels, this.batch) = (kernels, batch);
        products = new AxisProduct[factor.Lattice.Dimensions];
        int outer = Enumerable.Range(0, products.Length).Aggregate(1, (product, axis) => product * factor.Rank(axis)), inner = batch;
        AlignedBuffer<T> input = new(checked(outer * inner));
        for (int axis = 0; axis < products.Length; axis++)
        {
            int places = factor.Lattice[axis].Length, rank = factor.Rank(axis);
            outer /= rank;
            AlignedBuffer<T> matrix = new(places * rank), transposed = new(places * rank), output = new(checked(outer * places * inner));
            ReadOnlySpan<double> entries = factor.Matrix(axis);
            for (int entry = 0; entry < entries.Length; entry++)
                matrix[entry] = transposed[(entry % rank * places) + (entry / rank)] = T.CreateTruncating(entries[entry] * (axis == 0 ? scale : 1));
            products[axis] = new(outer, places, rank, inner, matrix, transposed, input, output);
            (input, inner) = (output, inner * places);
        }
    }

    public AlignedBuffer<T> Values => products[^1].Output;

    /// <summary>Fills <see cref="Values"/> from rows of normals. Where there are fewer rows than the batch holds, the last repeats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(ReadOnlySpan<double> normals)
    {
        Span<T> interleaved = products[0].Input.Span;
        int width = batch, dimension = interleaved.Length / width;
        for (int lane = 0; lane < width; lane++)
        {
            ReadOnlySpan<double> row = normals.Slice(Math.Min(lane * dimension, normals.Length - dimension), dimension);
            for (int k = 0; k < row.Length; k++) interleaved[(k * width) + lane] = T.CreateTruncating(row[k]);
        }

        foreach (AxisProduct product in products)
            Multiply(product, product.Matrix, product.Transposed, product.Places, product.Rank, product.Input.Span, product.Output.Span);
    }

    /// <summary>The transpose of <see cref="Sample"/>: turns a gradient by <see cref="Values"/>, which it holds, into rows of gradients by the normals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PullBack(Span<double> gradients)
    {
        for (int axis = products.Length - 1; axis >= 0; axis--)
        {
            AxisProduct product = products[axis];
            Multiply(product, product.Transposed, product.Matrix, product.Rank, product.Places, product.Output.Span, product.Input.Span);
        }

        Span<T> interleaved = products[0].Input.Span;
        int width = batch, dimension = interleaved.Length / width;
        for (int lane = 0; lane * dimension < gradients.Length; lane++)
        {
            for (int k = 0; k < dimension; k++) gradients[(lane * dimension) + k] = double.CreateTruncating(interleaved[(k * width) + lane]);
        }
    }

    private void Multiply(AxisProduct product, AlignedBuffer<T> matrix, AlignedBuffer<T> transposed, int rows, int columns, Span<T> from, Span<T> to)
    {
        int inner = product.Inner;
        if (inner == 1)
        {
            kernels.Multiply<T>(product.Outer, columns, rows, from, transposed.Span, to);
            return;
        }

        for (int slice = 0; slice < product.Outer; slice++)
            kernels.Multiply<T>(rows, columns, inner, matrix.Span, from[(slice * columns * inner)..], to[(slice * rows * inner)..]);
    }

    /// <summary>Takes an array of shape [outer, rank, inner] to one of shape [outer, places, inner].</summary>
    private sealed record AxisProduct(int Outer, int Places, int Rank, int Inner,
        AlignedBuffer<T> Matrix, AlignedBuffer<T> Transposed, AlignedBuffer<T> Input, AlignedBuffer<T> Output);
}
