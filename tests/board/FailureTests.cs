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
    public class FailureTests
    {
        [TestMethod]
        public void AFlashThatDoesNotMountIsNotTakenForANewBoard()
        {
            Chip chip = Chip.Holding(Chip.Exact());
            chip.Flash.IsMounted = false;
            chip.Run(50);
            Assert.AreEqual((int)Fault.SettingsUnreadable, (int)chip.Radio.Status.StartUp);
            Assert.AreEqual(0, chip.Radio.BlocksOnAir);
        }

        [TestMethod]
        public void AnEmptyFlashThatKeepsNothingIsNotTakenForANewBoard()
        {
            foreach (Flash flash in new[] { new Flash { WritesFail = true }, new Flash { WritesAreLost = true } })
            {
                Chip chip = new Chip(flash);
                chip.Run(50);
                Assert.AreEqual((int)Fault.SettingsUnreadable, (int)chip.Radio.Status.StartUp);
                Assert.AreEqual(0, chip.Radio.BlocksOnAir);
            }
        }

        [TestMethod]
        public void AFlashThatFailsLaterDoesNotBringBackTheBuiltInProfile()
        {
            Chip chip = new Chip();
            chip.Run(100, block =>
            {
                chip.Flash.IsMounted = block < 50;
                if (block == 10 || block == 50)
                {
                    chip.Radio.Provision(Chip.Exact());
                }
            });
            Assert.AreEqual((int)SettingsResult.StorageFailed, chip.Radio.CommitResult);
            Assert.AreEqual((int)Fault.SettingsUnreadable, (int)chip.Radio.Status.StartUp);
            Assert.AreEqual(0, chip.Radio.Age);
        }

        [TestMethod]
        public void ASlotThatCannotBeReadLeavesTheOtherAndDoesNotBarProvisioning()
        {
            Chip chip = Chip.Holding(Chip.Exact());
            chip.Flash.UnreadablePath = Flash.FirstSlot;
            chip.Run(20);
            Assert.AreEqual((int)Fault.SettingsSlotDamaged, (int)chip.Radio.Status.StartUp);
            Assert.AreEqual((int)SolverKind.Exact, (int)chip.Radio.Status.Solver);

            Peer radio = Provisioned(chip.Flash, Chip.BuiltIn());
            Assert.AreEqual((int)SettingsResult.Done, radio.CommitResult);
            Assert.AreEqual((int)SolverKind.Sca, (int)radio.Status.Solver);
        }

        [TestMethod]
        public void AFailedWriteIsReportedAndTheOldSettingsRunOn()
        {
            Flash flash = Chip.Holding(Chip.Exact()).Flash;
            flash.WritesFail = true;
            Peer radio = Provisioned(flash, Chip.BuiltIn());
            Assert.AreEqual((int)SettingsResult.StorageFailed, radio.CommitResult);
            Assert.AreEqual((int)SolverKind.Exact, (int)radio.Status.Solver);
            Assert.AreEqual(1, radio.Age);
        }

        [TestMethod]
        public void WholeSettingsThatBreakARuleKeepItSilent()
        {
            DeviceSettings settings = Chip.Exact();
            settings.MaxWatts = -1;
            Chip chip = Chip.Holding(settings);
            chip.Run(50);
            Assert.AreEqual((int)Fault.SettingsUnreadable, (int)chip.Radio.Status.StartUp);
            Assert.AreEqual(0, chip.Radio.BlocksOnAir);
        }

        [TestMethod]
        public void AWriteThatIsLostIsReported()
        {
            Flash flash = Chip.Holding(Chip.Exact()).Flash;
            flash.WritesAreLost = true;
            Assert.AreEqual((int)SettingsResult.StorageFailed, Provisioned(flash, Chip.BuiltIn()).CommitResult);
        }

        [TestMethod]
        public void AnOldProfileThatACutSaveLeftIsNotRevivedByDamage()
        {
            Flash flash = CutBetweenItsWrites();
            new Chip(flash).Run(20);
            flash.FlipBit(Flash.SecondSlot, 30);

            Chip chip = new Chip(flash);
            chip.Run(50);
            Assert.AreEqual((int)Fault.SettingsSlotDamaged, (int)chip.Radio.Status.StartUp);
            Assert.AreEqual(0, chip.Radio.BlocksOnAir);
        }

        [TestMethod]
        public void SlotsThatCannotBeBroughtIntoStepAreReported()
        {
            Chip chip = new Chip(CutBetweenItsWrites());
            chip.Flash.WritesFail = true;
            chip.Run(50);
            Assert.AreEqual((int)Fault.SettingsSlotDamaged, (int)chip.Radio.Status.StartUp);
            Assert.AreEqual(0, chip.Radio.BlocksOnAir);
        }

        [TestMethod]
        public void ASecondBootWritesNothing()
        {
            foreach (Flash flash in new[] { new Flash(), CutBetweenItsWrites() })
            {
                new Chip(flash).Run(20);
                int writes = flash.Writes;
                new Chip(flash).Run(20);
                Assert.AreEqual(writes, flash.Writes);
            }
        }

        [TestMethod]
        public void AfterADriverFailsItStartsAgainOnANewPort()
        {
            Chip chip = new Chip();
            chip.Run(100, block =>
            {
                chip.Com2.Ring = block == 40 ? null : chip.Com2.Ring;
                if (block == 90)
                {
                    chip.Radio.AskForStatus();
                }
            });
            Assert.AreEqual(2, chip.Com2.Opens);
            Assert.AreEqual((int)Fault.UnexpectedException, (int)chip.Radio.Status.LastFault);
            Assert.AreEqual(1, chip.Radio.Age);
        }

        [TestMethod]
        public void ADriverThatStaysBrokenIsLeftToTheWatchdog()
        {
            Chip chip = new Chip();
            chip.Run(100, block => chip.Com2.IsBroken = block >= 40);
            Assert.AreEqual(40, chip.Block);
        }

        [TestMethod]
        public void ADriverThatFailsSoonAfterEachStartIsLeftToTheWatchdog()
        {
            Chip chip = new Chip();
            chip.Run(1000, block => chip.Com2.Ring = block % 100 == 0 ? null : chip.Com2.Ring);
            Assert.AreEqual(300, chip.Block);
        }

        [TestMethod]
        public void FailuresThatAreOverAMinuteApartDoNotAddUp()
        {
            // A slow chip and a silent profile make the minutes pass in few polls.
            DeviceSettings settings = Chip.Exact();
            settings.Transmits = false;
            Chip chip = Chip.Holding(settings);
            chip.MicrosecondsPerReading = 100000;
            chip.Run(15000, block =>
            {
                bool fails = block == 500 || block == 7500 || block == 14500;
                chip.Com2.Ring = fails ? null : chip.Com2.Ring;
            });
            Assert.AreEqual(15000, chip.Block);
            Assert.AreEqual(1 + 3, chip.Com2.Opens);
        }

        [TestMethod]
        public void AnOverflowCostsOnlyTheReportsThatWereDropped()
        {
            Chip chip = new Chip();
            int dropped = 0;
            chip.Run(300, block =>
            {
                chip.MicrosecondsPerReading = block == 50 ? 2000000 : 1000;
                dropped = block == 250 ? chip.Com2.Ring!.BytesDropped : dropped;
            });
            Assert.IsTrue(dropped > 1000);
            Assert.AreEqual(1, chip.Radio.Age);
            Assert.AreEqual(1, chip.Com2.Opens);
        }

        /// <summary>The first slot has a profile that sends, and the second a newer one that does not.</summary>
        private static Flash CutBetweenItsWrites()
        {
            DeviceSettings settings = Chip.Exact();
            Flash flash = Chip.Holding(settings).Flash;
            byte[] old = flash.Find(Flash.FirstSlot)!;
            settings.Transmits = false;
            Provisioned(flash, settings);
            flash.Put(Flash.FirstSlot, old);
            return flash;
        }

        private static Peer Provisioned(Flash flash, DeviceSettings settings)
        {
            Chip chip = new Chip(flash);
            chip.Run(60, block =>
            {
                if (block == 10)
                {
                    chip.Radio.Provision(settings);
                }
            });
            return chip.Radio;
        }
    }
}
