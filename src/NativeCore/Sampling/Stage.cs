namespace NativeCore.Sampling;

/// <summary>Work for the sampling loop: blocks of samples, drawn in any order by any worker, and absorbed in index order.</summary>
internal abstract class Stage(string name, long sampleLimit, int blockSize, int recordLength)
{
    public string Name => name;

    public long SampleLimit => sampleLimit;

    public int BlockSize => blockSize;

    /// <summary>How many numbers <see cref="Draw"/> writes for each sample.</summary>
    public int RecordLength => recordLength;

    public long Samples { get; private set; }

    public long ModelCalls { get; private set; }

    /// <summary>The share of the work that is done. The stage ends at 1.</summary>
    public virtual double Completion => (double)Samples / sampleLimit;

    /// <summary>The estimate so far, where the stage has one.</summary>
    public virtual Standing Standing => new(Samples, double.NaN, double.NaN);

    public Trace Trace { get; } = new();

    /// <summary>Writes a record for each sample from <paramref name="first"/> on. The records may depend on nothing but the indices.</summary>
    public abstract void Draw(int worker, long first, Span<double> records);

    public void Absorb(ReadOnlySpan<double> records)
    {
        ModelCalls += Absorb(Samples, records);
        Samples += records.Length / recordLength;
        Trace.Add(Standing);
    }

    /// <summary>Takes a block's records in, and returns the model calls that they cost.</summary>
    protected abstract long Absorb(long first, ReadOnlySpan<double> records);
}
