using System.Numerics.Tensors;

namespace NativeCore.Fields;

/// <summary>The field on one lattice: for each axis, a row-major matrix with a row for each coordinate.</summary>
internal sealed class FieldFactor(Lattice lattice, double[][] matrices)
{
    public Lattice Lattice => lattice;

    public int Rank(int axis) => matrices[axis].Length / lattice[axis].Length;

    public ReadOnlySpan<double> Matrix(int axis) => matrices[axis];

    /// <summary>The vector whose product with the normals is the field at one point.</summary>
    public void Loadings(int point, Span<double> loadings)
    {
        loadings[0] = 1;
        for (int axis = 0, filled = 1; axis < lattice.Dimensions; filled *= Rank(axis++))
        {
            ReadOnlySpan<double> row = Matrix(axis).Slice(lattice.IndexAlong(axis, point) * Rank(axis), Rank(axis));
            for (int k = row.Length - 1; k >= 0; k--) TensorPrimitives.Multiply(loadings[..filled], row[k], loadings.Slice(k * filled, filled));
        }
    }
}
