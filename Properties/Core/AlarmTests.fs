module Properties.AlarmTests

open System
open System.Threading
open Unextendibility.Measures
open Xunit

let private rings (source: CancellationTokenSource) = source.Token.WaitHandle.WaitOne 30000

let private after (milliseconds: float) (source: CancellationTokenSource) =
    new Alarm(source, TimeSpan.FromMilliseconds milliseconds)

[<Fact>]
let ``an alarm needs no pool thread, and overtakes one that was set before it`` () =
    use late = new CancellationTokenSource()
    use soon = new CancellationTokenSource()
    let pooled = Tasks.TaskCompletionSource<bool>()

    use _ =
        soon.Token.Register(fun () -> pooled.SetResult Thread.CurrentThread.IsThreadPoolThread)

    use _ = new Alarm(late, TimeSpan.MaxValue)
    // The alarms' thread is asleep by then.
    Thread.Sleep 50
    use _ = after 10.0 soon
    Assert.True(rings soon)
    Assert.Equal((false, false), (pooled.Task.GetAwaiter().GetResult(), late.IsCancellationRequested))

[<Fact>]
let ``a disposed alarm is silent, and a disposed source does no harm`` () =
    use quiet = new CancellationTokenSource()
    use last = new CancellationTokenSource()
    let gone = new CancellationTokenSource()
    gone.Dispose()
    use _ = after 1.0 gone
    (after 1000.0 quiet).Dispose()
    use _ = after 1001.0 last
    Assert.True(rings last)
    Assert.False quiet.IsCancellationRequested

[<Fact>]
let ``an alarm with no delay has rung when it is set`` () =
    use source = new CancellationTokenSource()
    use _ = after 0.0 source
    Assert.True source.IsCancellationRequested
