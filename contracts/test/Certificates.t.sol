// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {CertificateRegistry} from "../src/CertificateRegistry.sol";
import {Provenance} from "../src/Provenance.sol";
import {vm} from "./support/IVm.sol";

contract CertificatesTest {
    string private constant HASH = "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08";
    string private constant SHOUTED = "0X9F86D081884C7D659A2FEAA0C55AD015A3BF4F1B2B0B822CD15D6C15B0F00A08";
    string private constant OLD = "bafybeigdyrzt5sfp7udm7hu76uh7y26nf3efuylqabf3oclgtqy55fbzdi";
    string private constant NEW = "bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku";
    uint64 private constant START = 1_800_000_000;
    address private constant OWNER = address(0xA001);
    address private constant STRANGER = address(0xA002);

    CertificateRegistry private registry;

    function setUp() public {
        vm.warp(START);
        address[] memory issuers = new address[](1);
        issuers[0] = address(this);
        registry = new CertificateRegistry(OWNER, issuers);
    }

    function test_keepsTheExistingSignatures() public view {
        bytes32 stored = keccak256("CertificateStored(string,string,uint256)");
        vm.assertEq(CertificateRegistry.CertificateStored.selector, stored);
        vm.assertEq(registry.storeCertificate.selector, bytes4(keccak256("storeCertificate(string,string)")));
        vm.assertEq(registry.getCertificate.selector, bytes4(keccak256("getCertificate(string)")));
    }

    function test_aHashIsStoredOnceHoweverItIsSpelled() public {
        vm.expectEmit(address(registry));
        emit CertificateRegistry.CertificateStored(HASH, "AI decision", START);
        registry.storeCertificate(HASH, "AI decision");
        vm.expectPartialRevert(CertificateRegistry.AlreadyStored.selector);
        registry.storeCertificateWithCid(SHOUTED, "other", OLD, 0);

        (string memory hash, string memory certType, uint256 time, bool exists) = registry.getCertificate(SHOUTED);
        vm.assertEq(hash, HASH);
        vm.assertEq(certType, "AI decision");
        vm.assertEq(time, START);
        vm.assertTrue(exists);
    }

    function test_onlyListedIssuersStore() public {
        vm.prank(OWNER);
        registry.setIssuer(address(this), false);
        vm.expectPartialRevert(CertificateRegistry.NotIssuer.selector);
        registry.storeCertificate(HASH, "AI decision");
    }

    function test_revokingErasesNothing() public {
        registry.storeCertificateWithCid(HASH, "AI decision", OLD, START + 9);
        vm.prank(STRANGER);
        vm.expectPartialRevert(CertificateRegistry.NotIssuer.selector);
        registry.revokeCertificate(HASH, "");
        registry.revokeCertificate(HASH, "mistake");
        vm.expectPartialRevert(CertificateRegistry.AlreadyStored.selector);
        registry.storeCertificate(HASH, "again");

        (address issuer, string memory cid, uint64 expiresAt, uint64 revokedAt) = registry.certificateDetails(HASH);
        vm.assertEq(issuer, address(this));
        vm.assertEq(cid, OLD);
        vm.assertEq(expiresAt, START + 9);
        vm.assertEq(revokedAt, START);
    }

    function test_theFirstRegistrationHoldsUntilItIsTransferred() public {
        registry.registerContent(OLD);
        vm.startPrank(STRANGER);
        vm.expectPartialRevert(Provenance.AlreadyRegistered.selector);
        registry.registerContent(OLD);
        vm.expectPartialRevert(Provenance.NotContentOwner.selector);
        registry.transferContent(OLD, STRANGER);
        vm.expectPartialRevert(Provenance.NotBase32Cid.selector);
        registry.registerContent("QmbWqxBEKC3P8tqsKc98xmWNzrzDtRLMiMPL8wBuTGsMnR");
        vm.stopPrank();

        registry.transferContent(OLD, STRANGER);
        (address holder,,) = registry.contentOwner(OLD);
        vm.assertEq(holder, STRANGER);
    }

    function test_versionsFormNoLoop() public {
        registry.registerContent(OLD);
        registry.linkVersion(NEW, OLD);
        (,, string memory previous) = registry.contentOwner(NEW);
        vm.assertEq(previous, OLD);
        vm.expectPartialRevert(Provenance.NotAnEarlierVersion.selector);
        registry.linkVersion(OLD, NEW);
    }
}
