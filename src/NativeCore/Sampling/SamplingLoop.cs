using System.Runtime.ExceptionServices;
using NativeCore.Sampling.Checkpoints;
using NativeCore.Sampling.Ranks;

namespace NativeCore.Sampling;

/// <summary>
/// Spreads one stage over threads and ranks. Blocks are absorbed, and the end is decided, in index order; whatever was drawn
/// past the end is dropped. So the outcome does not depend on who draws what.
/// </summary>
internal sealed class SamplingLoop
{
    // How far a worker may run ahead of the oldest unfinished block: in blocks, or with other ranks in numbers.
    private const int BlocksPerWorker = 8;
    private const int NumbersInFlight = 1 << 24;

    private readonly object gate = new();
    private readonly Stage stage;
    private readonly Run run;
    private readonly Checkpoint? checkpoint;
    private readonly double[]?[] drawn;
    private readonly Stack<double[]> spare = [];
    private long handedOut, absorbed;
    private bool finished;
    private ExceptionDispatchInfo? fault;

    private SamplingLoop(Stage stage, Run run, Checkpoint? checkpoint)
    {
        (this.stage, this.run, this.checkpoint) = (stage, run, checkpoint);
        handedOut = absorbed = stage.Samples / stage.BlockSize;
        long window = run.Ranks == 1 ? 0 : Math.Min(1 << 18, NumbersInFlight / stage.LengthOf(0));
        drawn = new double[Math.Min(stage.Blocks, Math.Max(window, (long)BlocksPerWorker * run.Workers * run.Ranks))][];
    }

    /// <summary>The most blocks that one request from another rank should get.</summary>
    public int FairShare => (int)Math.Max(1, Math.Min(drawn.Length, stage.Blocks - handedOut) / (4L * run.Ranks * run.Workers));

    public bool IsOver => finished || fault is not null || run.ReasonToStop is not null;

    /// <summary>Works on a stage until it is finished or the run has to stop.</summary>
    public static void Execute(Stage stage, Run run, Checkpoint? checkpoint, Cluster? cluster)
    {
        if (stage.IsFinished) return;
        SamplingLoop loop = new(stage, run, checkpoint);

        // With other ranks the calling thread does the talking, since a host's MPI may allow no other to.
        bool leads = cluster is not null && stage.Blocks > 1;
        Thread[] helpers = Workers.Start(leads ? 0 : 1, (int)Math.Min(run.Workers, stage.Blocks), loop.Work);
        loop.Guard(leads ? () => Leader.Lead(loop, stage, run, cluster!) : () => loop.Work(0));
        foreach (Thread helper in helpers) helper.Join();
        if (loop.fault?.SourceException is not RunInterruptedException) loop.fault?.Throw();
    }

    /// <summary>Hands out up to so many blocks in a row; none while the oldest is too far behind.</summary>
    public (long First, int Count) TryTake(int most)
    {
        lock (gate)
        {
            int count = (int)Math.Min(most, Math.Min(stage.Blocks, absorbed + drawn.Length) - handedOut);
            return ((handedOut += count) - count, count);
        }
    }

    public double[] Buffer()
    {
        lock (gate) return spare.TryPop(out double[]? buffer) ? buffer : new double[stage.LengthOf(0)];
    }

    public void Deliver(long block, double[] records)
    {
        lock (gate)
        {
            drawn[block % drawn.Length] = records;
            while (!finished && drawn[absorbed % drawn.Length] is { } next)
            {
                // A longer run could not go on from a short block.
                int length = stage.LengthOf(absorbed);
                if (length < stage.BlockSize * stage.RecordLength && stage.IsOpenEnded) checkpoint?.Keep(isLast: true);
                drawn[absorbed++ % drawn.Length] = null;
                stage.Absorb(next.AsSpan(0, length));
                spare.Push(next);
                run.Report(stage, finished = stage.IsFinished);
            }

            Monitor.PulseAll(gate);
        }
    }

    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            lock (gate) fault ??= ExceptionDispatchInfo.Capture(error);
        }

        lock (gate) Monitor.PulseAll(gate);
    }

    private void Work(int worker) => Guard(() =>
    {
        while (TakeBlock() is { } block)
        {
            double[] records = Buffer();
            stage.Draw(worker, block * stage.BlockSize, records.AsSpan(0, stage.LengthOf(block)));
            Deliver(block, records);
        }
    });

    private long? TakeBlock()
    {
        lock (gate)
        {
            while (!IsOver && handedOut < stage.Blocks)
            {
                if (TryTake(1) is (var block, 1)) return block;
                Monitor.Wait(gate);
            }

            return null;
        }
    }
}
