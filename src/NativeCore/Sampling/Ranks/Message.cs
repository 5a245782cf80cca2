namespace NativeCore.Sampling.Ranks;

internal enum Kind
{
    /// <summary>From rank 0: the run starts. A count of 1 asks for finished calls to be reported.</summary>
    Begin,

    /// <summary>To rank 0: a worker's records from its first block on, and the count of blocks that it wants next.</summary>
    Request,

    /// <summary>From rank 0: blocks for a worker.</summary>
    Grant,

    /// <summary>From rank 0: the stage's last state, and why it was cut short if it was.</summary>
    End,

    /// <summary>To rank 0: this rank was told to stop.</summary>
    Stop,

    /// <summary>To rank 0: finished calls, and nothing else.</summary>
    Calls,
    Fault,
}

/// <summary>What ranks say to each other.</summary>
internal sealed record Message(Kind Kind)
{
    // Seven numbers and four counts.
    private const int Fixed = (7 * sizeof(long)) + (4 * sizeof(int));

    public int Source { get; init; }

    public long Call { get; init; }

    public long Stage { get; init; }

    public ulong Key { get; init; }

    public int Worker { get; init; }

    public long First { get; init; }

    public int Count { get; init; }

    public string Text { get; init; } = "";

    public byte[] Body { get; init; } = [];

    /// <summary>Part of a <see cref="CallLog"/>.</summary>
    public byte[] Calls { get; init; } = [];

    public static Message Read(int source, byte[] bytes)
    {
        Message message = new(Kind.Begin);
        Archive.Read(bytes, archive => message = message.Sync(archive));
        return message with { Source = source };
    }

    public byte[] Write() => Archive.Write(archive => Sync(archive), Fixed + (sizeof(char) * Text.Length) + Body.Length + Calls.Length);

    private Message Sync(Archive archive)
    {
        long[] numbers = archive.Array([(long)Kind, Call, Stage, (long)Key, Worker, First, Count]);
        return new((Kind)numbers[0])
        {
            Call = numbers[1],
            Stage = numbers[2],
            Key = (ulong)numbers[3],
            Worker = (int)numbers[4],
            First = numbers[5],
            Count = (int)numbers[6],
            Text = archive.Text(Text),
            Body = archive.Array(Body),
            Calls = archive.Array(Calls),
        };
    }
}
