using RelayBc.BoardTests.Bench;
using RelayBc.Hal.Protocol;
using RelayBc.Hal.Settings;
#if NET
using Microsoft.VisualStudio.TestTools.UnitTesting;
#else
using nanoFramework.TestFramework;
#endif

namespace RelayBc.BoardTests
{
    [TestClass]
    public class LagTests
    {
        [TestMethod]
        public void ALagOfOneFrameEndsWithin40BlocksEachTime()
        {
            for (int protocol = 1; protocol <= 2; protocol++)
            {
                Chip chip = new Chip();
                chip.Radio.Protocol = protocol;
                int lateBlocks = 0;
                chip.Run(600, block =>
                {
                    chip.Com2.Ring!.LosesNextPush = block % 150 == 50;
                    lateBlocks += block > 50 && chip.Radio.Age != 1 ? 1 : 0;
                });
                Assert.AreEqual(1 + 4, chip.Com2.Opens);
                Assert.IsTrue(lateBlocks > 4 * 30 && lateBlocks < 4 * 40, "late blocks: " + lateBlocks);
                Assert.AreEqual(1, chip.Radio.Age);
            }
        }

        [TestMethod]
        public void StatusTellsOfALagThatWasEnded()
        {
            Chip chip = new Chip();
            chip.Run(300, block =>
            {
                chip.Com2.Ring!.LosesNextPush = block == 50;
                if (block == 290)
                {
                    chip.Radio.AskForStatus();
                }
            });
            Assert.AreEqual((int)Fault.ReceiveLag, (int)chip.Radio.Status.LastFault);
        }

        [TestMethod]
        public void ALagOfARingfulEndsBeforeTheScheduleExpires()
        {
            Chip chip = new Chip();
            chip.Run(300, block => chip.Com2.Ring!.LosesNextPop |= block == 50);
            Assert.AreEqual(2, chip.Com2.Opens);
            Assert.AreEqual(1, chip.Radio.Age);
            Assert.IsTrue(chip.Radio.BlocksSilent < 5);
        }

        [TestMethod]
        public void ALagOfARingfulEndsWhenTheRingHoldsOldReports()
        {
            // A stall fills the ring with good frames, so the reader that overtakes finds nothing damaged.
            Chip chip = new Chip();
            chip.Run(600, block =>
            {
                chip.MicrosecondsPerReading = block == 50 ? 1500000 : 1000;
                chip.Com2.Ring!.LosesNextPop |= block == 300;
            });
            Assert.AreEqual(2, chip.Com2.Opens);
            Assert.AreEqual(1, chip.Radio.Age);
        }

        [TestMethod]
        public void ALateLineIsLeftAloneAndALagOnItIsStillEnded()
        {
            Chip chip = new Chip();
            chip.Radio.LatencyBlocks = 3;
            int opens = 0;
            chip.Run(1400, block =>
            {
                chip.Com2.Ring!.LosesNextPush = block == 1000;
                opens = block == 1000 ? chip.Com2.Opens : opens;
            });
            Assert.AreEqual(1, opens);
            Assert.AreEqual(2, chip.Com2.Opens);
            Assert.AreEqual(4, chip.Radio.Age);
        }

        [TestMethod]
        public void ASlowUnevenChipKeepsItsPort()
        {
            for (int slowness = 3000; slowness <= 24000; slowness *= 2)
            {
                Chip chip = new Chip { MicrosecondsPerReading = slowness, JitterMicroseconds = slowness };
                chip.Run(6000);
                Assert.AreEqual(1, chip.Com2.Opens);
                Assert.IsTrue(chip.Radio.BlocksOnAir > 5900);
            }
        }

        [TestMethod]
        public void AChipThatSlowsDownKeepsItsPort()
        {
            for (int slowness = 4000; slowness <= 32000; slowness *= 2)
            {
                Chip chip = new Chip();
                chip.Run(1000, block => chip.MicrosecondsPerReading = block < 100 ? 1000 : slowness);
                Assert.AreEqual(1, chip.Com2.Opens);
            }
        }

        [TestMethod]
        public void ALineThatBecomesLateIsTriedOnce()
        {
            Chip chip = new Chip();
            chip.Run(1000, block => chip.Radio.LatencyBlocks = block < 100 ? 0 : 3);
            Assert.AreEqual(2, chip.Com2.Opens);
        }

        [TestMethod]
        public void ALineThatIsLateInRunsKeepsItsPortAndALagOnItIsStillEnded()
        {
            Chip chip = new Chip();
            int opens = 0;
            chip.Run(1300, block =>
            {
                bool isLate = (block > 50 && block < 62) || (block > 100 && block < 160);
                chip.Radio.LatencyBlocks = isLate ? 1 : 0;
                chip.Com2.Ring!.LosesNextPush = block == 300;
                opens = block == 300 ? chip.Com2.Opens : opens;
            });
            Assert.AreEqual(1, opens);
            Assert.AreEqual(2, chip.Com2.Opens);
            Assert.AreEqual(1, chip.Radio.Age);
        }

        [TestMethod]
        public void AFewEarlyAnswersDoNotMakeTheRestLate()
        {
            Chip chip = new Chip();
            chip.Run(500, block => chip.Radio.LatencyBlocks = block % 200 > 196 ? 0 : 1);
            Assert.AreEqual(1, chip.Com2.Opens);
        }

        [TestMethod]
        public void ALagOfARingfulEndsOnAChipWithNoIdleTime()
        {
            Chip chip = new Chip { JitterMicroseconds = 2000 };
            int opens = 0;
            chip.Run(3400, block =>
            {
                chip.MicrosecondsPerReading = block == 1700 ? 1500000 : 5000;
                chip.Com2.Ring!.LosesNextPop |= block == 2000;
                opens = block == 2000 ? chip.Com2.Opens : opens;
            });
            Assert.AreEqual(opens + 1, chip.Com2.Opens);
            Assert.IsTrue(chip.Radio.Age > 0 && chip.Radio.Age < 5, "age: " + chip.Radio.Age);
        }

        [TestMethod]
        public void ALineTooLateForAnyScheduleIsTriedEverMoreRarely()
        {
            Chip chip = new Chip();
            chip.Radio.LatencyBlocks = 100;
            chip.Run(2000);
            Assert.AreEqual(1 + 2, chip.Com2.Opens);
        }

        [TestMethod]
        public void SilenceThatWasAskedForIsNoLag()
        {
            DeviceSettings settings = Chip.BuiltIn();
            settings.Air.DutyCycle = 0.1;
            Chip chip = Chip.Holding(settings);
            chip.Run(500);
            Assert.AreEqual(1, chip.Com2.Opens);
            Assert.IsTrue(chip.Radio.BlocksOnAir > 20 && chip.Radio.BlocksSilent > 440);
        }
    }
}
