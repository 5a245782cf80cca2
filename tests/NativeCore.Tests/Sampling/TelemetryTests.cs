using System.Collections.Concurrent;
using System.Diagnostics.Tracing;

namespace NativeCore.Tests.Sampling;

public class TelemetryTests
{
    [Fact]
    public void AListenerSeesEachStageEnd()
    {
        using Listener listener = new();
        listener.EnableEvents(Telemetry.Log, EventLevel.Informational);
        Failure.Probability(Check.Standard(1), z => z[0], new() { Method = Method.MonteCarlo, Samples = 1234 });
        Assert.Contains(1234, listener.Samples);
    }

    private sealed class Listener : EventListener
    {
        public ConcurrentBag<long> Samples { get; } = [];

        protected override void OnEventWritten(EventWrittenEventArgs eventData)
        {
            if (eventData.EventName == "StageStop") Samples.Add((long)eventData.Payload[0]);
        }
    }
}
