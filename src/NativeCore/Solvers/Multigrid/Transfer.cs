using System.Runtime.CompilerServices;
using NativeCore.Numerics;

namespace NativeCore.Solvers.Multigrid;

/// <summary>Moves conductances and residuals from a level to the next coarser, and corrections back, a line at a time.</summary>
internal sealed unsafe class Transfer<TLanes, TShape>(Level<TLanes, TShape> fine, Coarsening coarsening)
    where TLanes : unmanaged, ILanes<TLanes>
    where TShape : struct, IShape
{
    private readonly AlignedBuffer<TLanes> buffer = new(fine.Stencil.Columns + AxisTransfer.Window);
    private readonly AxisTransfer x = coarsening.Axes[0];

    public Level<TLanes, TShape> Coarse { get; } = new(new Stencil<TLanes>(coarsening.Coarse));

    /// <summary>The fine residual along the line that was restricted last.</summary>
    public TLanes* Residual => buffer.Start;

    /// <summary>Inverts the fine diagonal, and gives each coarse face the sum of its fine ones, scaled for the longer distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare()
    {
        int[] firstChild = x.FirstChild;
        float[] faceScale = x.FaceScale;
        int columns = Coarse.Stencil.Columns;
        foreach (Coarsening.FaceLine faces in coarsening.FaceLines)
        {
            TLanes* from = fine.Stencil.Conductance(faces.Axis) + faces.Fine, to = Coarse.Stencil.Conductance(faces.Axis) + faces.Coarse;
            if (faces.IsFirst) new Span<TLanes>(to, columns + 2).Clear();
            if (faces.Axis == 0)
            {
                for (int i = 1; i <= columns + 1; i++) to[i] = TLanes.MultiplyAdd(TLanes.All(faceScale[i]), from[firstChild[i]], to[i]);
                fine.InvertDiagonal(faces.Fine);
                continue;
            }

            TLanes scale = TLanes.All(faces.Scale);
            for (int i = 1; i <= columns; i++)
            {
                int child = firstChild[i];
                to[i] = TLanes.MultiplyAdd(scale, firstChild[i + 1] - child == 2 ? from[child] + from[child + 1] : from[child], to[i]);
            }
        }
    }

    public void ClearCoarseLoad() => new Span<TLanes>(Coarse.Load, Coarse.Stencil.Mesh.Points).Clear();

    /// <summary>Adds the residual of the fine line with this number to the coarse load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restrict(int number)
    {
        Stencil<TLanes> stencil = fine.Stencil;
        TLanes* residual = Residual;
        int line = stencil.Lines[number];
        stencil.Residual<TShape>(line, fine.Correction, fine.Load + line, residual);
        stencil.WrapColumns(residual);

        var (first, second) = coarsening.Parents[number];
        TLanes* near = Coarse.Load + first.Near, far = Coarse.Load + first.Far, nearBehind = Coarse.Load + second.Near, farBehind = Coarse.Load + second.Far;
        TLanes nearWeight = TLanes.All(first.NearWeight), farWeight = TLanes.All(first.FarWeight);
        nint columns = Coarse.Stencil.Columns;
        fixed (int* firstChild = x.FirstChild)
        fixed (float* gather = x.Gather)
        {
            for (nint i = 1; i <= columns; i++)
            {
                TLanes* window = residual + firstChild[i] - 1;
                float* weights = gather + (i * AxisTransfer.Window);
                TLanes sum = TLanes.MultiplyAdd(TLanes.All(weights[0]), window[0], TLanes.All(weights[1]) * window[1])
                    + TLanes.MultiplyAdd(TLanes.All(weights[2]), window[2], TLanes.All(weights[3]) * window[3]);
                near[i] = TLanes.MultiplyAdd(nearWeight, sum, near[i]);
                far[i] = TLanes.MultiplyAdd(farWeight, sum, far[i]);
                if (!TShape.HasDepth) continue;
                nearBehind[i] = TLanes.MultiplyAdd(TLanes.All(second.NearWeight), sum, nearBehind[i]);
                farBehind[i] = TLanes.MultiplyAdd(TLanes.All(second.FarWeight), sum, farBehind[i]);
            }
        }
    }

    /// <summary>Adds the coarse correction to the fine line with this number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prolong(int number)
    {
        var (first, second) = coarsening.Parents[number];
        TLanes* coarse = Coarse.Correction, near = coarse + first.Near, far = coarse + first.Far, nearBehind = coarse + second.Near, farBehind = coarse + second.Far;
        TLanes* blend = buffer.Start, z = fine.Correction + fine.Stencil.Lines[number];
        TLanes nearWeight = TLanes.All(first.NearWeight), farWeight = TLanes.All(first.FarWeight);
        nint coarseColumns = Coarse.Stencil.Columns, columns = fine.Stencil.Columns;
        for (nint i = 1; i <= coarseColumns; i++)
        {
            TLanes sum = TLanes.MultiplyAdd(nearWeight, near[i], farWeight * far[i]);
            if (TShape.HasDepth) sum += TLanes.MultiplyAdd(TLanes.All(second.NearWeight), nearBehind[i], TLanes.All(second.FarWeight) * farBehind[i]);
            blend[i] = sum;
        }

        fixed (AxisTransfer.Interpolation* table = x.Parents)
        {
            AxisTransfer.Interpolation* cell = table + 1;
            for (nint i = 1; i <= columns; i++, cell++)
                z[i] = TLanes.MultiplyAdd(TLanes.All(cell->NearWeight), blend[cell->Near], TLanes.MultiplyAdd(TLanes.All(cell->FarWeight), blend[cell->Far], z[i]));
        }

        fine.Stencil.WrapColumns(z);
    }
}
