using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using NativeCore.Numerics;
using NativeCore.Sampling;

namespace NativeCore.Estimators.DesignPoints;

/// <summary>The standard normal, changed along one unit direction only.</summary>
internal sealed record Component(double[] Direction, double Mean, double Deviation)
{
    /// <summary>The component that matches failure beyond a design point, once the scaling direction is integrated out.</summary>
    public static Component At(DesignPoint point, Scaling? scaling)
    {
        double[] direction = [.. point.Direction];
        double cosine = scaling is null ? 0 : TensorPrimitives.Dot<double>(direction, scaling.Direction);
        if (scaling is not null) TensorPrimitives.MultiplyAdd(scaling.Direction, -cosine, direction, direction);
        double sine = TensorPrimitives.Norm<double>(direction), hazard = StandardNormal.Hazard(point.Reliability);
        if (sine < 1e-4) return Prior(direction.Length);
        TensorPrimitives.Divide(direction, sine, direction);
        double variance = (cosine * cosine) + (sine * sine * Math.Max(0, 1 - (hazard * (hazard - point.Reliability))));

        // A real limit surface is curved, which spreads failures more than a half-space does.
        return new(direction, sine * hazard, Math.Clamp(1.15 * Math.Sqrt(variance), 0.7 - Math.Abs(cosine), 1));
    }

    public static Component Prior(int dimension) => new(new double[dimension], 0, 1);
}

/// <summary>A mixture of components. With a scaling direction its samples lie in the plane across it.</summary>
internal sealed class DesignMixture : IProposal
{
    private const int Batch = 16;

    private readonly Kernels kernels;
    private readonly Scaling? scaling;
    private readonly Categorical picker;
    private readonly AlignedBuffer<float> directions;
    private readonly double[] logShares, means, precisions, logPrecisions;
    private readonly PerWorker<Scratch> scratch;

    public DesignMixture(Kernels kernels, int workers, Scaling? scaling, IReadOnlyList<Component> components, double[] shares)
    {
        (this.kernels, this.scaling, Components, Shares) = (kernels, scaling, components, shares);
        int count = components.Count, dimension = Dimension;
        picker = new(shares);
        double total = shares.Sum();
        logShares = Array.ConvertAll(shares, share => Math.Log(share / total));
        means = [.. components.Select(component => component.Mean)];
        precisions = [.. components.Select(component => 1 / component.Deviation)];
        logPrecisions = Array.ConvertAll(precisions, Math.Log);
        directions = new(dimension * count);
        Span<float> columns = directions.Span;
        for (int index = 0; index < count; index++)
        {
            double[] direction = components[index].Direction;
            for (int k = 0; k < dimension; k++) columns[(k * count) + index] = Math.Abs(direction[k]) < 1e-12 ? 0 : (float)direction[k];
        }

        scratch = new(workers, () => new(new(Batch * dimension), new(Batch * count), new double[Batch * count]));
    }

    public IReadOnlyList<Component> Components { get; }

    public double[] Shares { get; }

    public int Dimension => Components[0].Direction.Length;

    public void Transform(int worker, double uniform, Span<double> normals)
    {
        var (direction, mean, deviation) = Components[picker.Pick(uniform)];
        if (scaling is not null) TensorPrimitives.MultiplyAdd(scaling.Direction, -TensorPrimitives.Dot<double>(scaling.Direction, normals), normals, normals);
        TensorPrimitives.MultiplyAdd(direction, mean + ((deviation - 1) * TensorPrimitives.Dot<double>(direction, normals)), normals, normals);
    }

    public void Weigh(int worker, ReadOnlySpan<double> samples, Span<double> logWeights)
    {
        for (int first = 0; first < logWeights.Length; first += Batch)
        {
            int count = Math.Min(Batch, logWeights.Length - first);
            Span<double> ratios = LogRatios(worker, samples.Slice(first * Dimension, count * Dimension));
            for (int sample = 0; sample < count; sample++)
            {
                Span<double> row = ratios.Slice(sample * means.Length, means.Length);
                TensorPrimitives.Add(row, logShares, row);
                logWeights[first + sample] = -LogSpace.Sum(row);
            }
        }
    }

    /// <summary>For up to 16 samples, a row with the log of each component's density over the prior's. It is valid until the worker's next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> LogRatios(int worker, ReadOnlySpan<double> samples)
    {
        // Single precision puts an error of about 1e-6·β² into a log weight, of either sign.
        var (single, along, ratios) = scratch[worker];
        int count = samples.Length / Dimension, width = means.Length;
        TensorPrimitives.ConvertTruncating(samples, single.Span);
        kernels.Multiply<float>(count, Dimension, width, single.Span, directions.Span, along.Span);
        for (int sample = 0; sample < count; sample++)
        {
            ReadOnlySpan<float> places = along.Span.Slice(sample * width, width);
            Span<double> row = ratios.AsSpan(sample * width, width);
            for (int index = 0; index < row.Length; index++)
            {
                double place = places[index], standardised = (place - means[index]) * precisions[index];
                row[index] = logPrecisions[index] + (((place * place) - (standardised * standardised)) / 2);
            }
        }

        return ratios.AsSpan(0, count * width);
    }

    /// <summary>After <see cref="LogRatios"/>: where each sample lies along each component's direction.</summary>
    public ReadOnlySpan<float> Places(int worker) => scratch[worker].Along.Span;

    private sealed record Scratch(AlignedBuffer<float> Single, AlignedBuffer<float> Along, double[] Ratios);
}
